import { Button, Divider, Group, Paper, PasswordInput, Stack, Title } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useLocation } from 'react-router';
import { onSubmitted } from '../elements/fields';
import { Notice } from '../elements/states';
import logo from '../shell/logo.svg';
import { findProvider, leaveForProvider, type Provider } from './oidc';
import { signIn } from './token';

export function SignInPage({ notice }: { notice?: string }): ReactNode {
  const { pathname, search } = useLocation();
  const { data: provider } = useQuery({ queryKey: ['provider'], queryFn: findProvider });
  const leave = useMutation({
    mutationFn: (to: Provider) => leaveForProvider(to, pathname + search),
  });
  const problem = leave.error ? `Single sign-on failed: ${leave.error.message}` : notice;

  return (
    <main className="sign-in">
      <title>Sign in · Meterhead</title>
      <Paper
        component="form"
        withBorder
        shadow="sm"
        p="xl"
        w={400}
        onSubmit={onSubmitted((fields) => signIn(fields.text('token')))}
      >
        <Stack>
          <Group gap="sm">
            <img src={logo} alt="" width={36} height={36} />
            <Title order={1} size="h3">
              Sign in to Meterhead
            </Title>
          </Group>
          {problem !== undefined && <Notice tone="bad">{problem}</Notice>}
          {provider && (
            <>
              <Button loading={leave.isPending} onClick={() => leave.mutate(provider)}>
                Use single sign-on
              </Button>
              <Divider label="or" />
            </>
          )}
          <PasswordInput
            name="token"
            label="API token"
            description="It is kept in this tab until you close it or sign out."
            autoComplete="off"
            required
          />
          <Button type="submit" variant={provider ? 'default' : 'filled'}>
            Sign in
          </Button>
        </Stack>
      </Paper>
    </main>
  );
}
