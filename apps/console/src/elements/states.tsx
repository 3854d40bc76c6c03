import { Button, Center, Group, Loader, Stack, Text } from '@mantine/core';
import { Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Loading } from '../api/queries';
import type { Tone } from './status';

export function Waiting(): ReactNode {
  return (
    <Center p="xl" role="status" aria-label="Loading">
      <Loader size="sm" />
    </Center>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return (
    <Stack align="center" gap={6} p="xl" c="dimmed">
      <Inbox size={26} strokeWidth={1.4} />
      <Text size="sm" ta="center">
        {children}
      </Text>
    </Stack>
  );
}

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry: () => unknown }): ReactNode {
  return (
    <Stack p="sm">
      <Notice tone="bad">
        <Group justify="space-between">
          {error.message}
          <Button variant="default" size="xs" onClick={() => void retry()}>
            Try again
          </Button>
        </Group>
      </Notice>
    </Stack>
  );
}

interface LoadedProps<Data> {
  readonly query: Loading<Data>;
  readonly children: (data: Data) => ReactNode;
}

/** A failed refresh shows above the last data, so that it is not taken for current. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  const { data, error, refetch } = query;
  return (
    <>
      {error && <Failure error={error} retry={refetch} />}
      {data === undefined ? !error && <Waiting /> : children(data)}
    </>
  );
}
