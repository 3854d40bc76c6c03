import { Button, Group, Modal, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { queryClient } from '../api/queries';
import { useMay, type Route } from '../session/identity';
import { onSubmitted, type Fields } from './fields';
import { Notice } from './states';

interface FormProps<Result, Plan> {
  readonly label: string;
  /** On the button that acts, if not the label of the one that opens the dialog. */
  readonly submit?: string;
  readonly danger?: boolean;
  /** The inputs, or the question. */
  readonly children: ReactNode;
  /** A step between the form and the act, which shows what would happen. */
  readonly review?: {
    readonly prepare: (fields: Fields) => Plan | Promise<Plan>;
    readonly show: (plan: Plan) => ReactNode;
    readonly allows?: (plan: Plan) => boolean;
  };
  readonly run: (fields: Fields) => Promise<Result>;
  readonly onDone?: (result: Result) => unknown;
  /** Keeps the dialog open to show the result. */
  readonly report?: (result: Result) => ReactNode;
}

interface ActionProps<Result, Plan> extends FormProps<Result, Plan> {
  readonly route: Route;
  readonly title?: string;
  readonly look?: 'primary' | 'row';
}

/** A button that changes something after a dialog. Only roles that may use the route see it. */
export function Action<Result, Plan>({
  route,
  title,
  look,
  ...form
}: ActionProps<Result, Plan>): ReactNode {
  const [opened, { open, close }] = useDisclosure();
  if (!useMay()(route)) return null;
  return (
    <>
      <Button
        variant={look === 'primary' ? 'filled' : 'default'}
        size={look === 'row' ? 'compact-xs' : 'sm'}
        onClick={open}
      >
        {form.label}
      </Button>
      <Modal opened={opened} onClose={close} title={<b>{title ?? form.label}</b>} size={520}>
        <ActionForm {...form} close={close} />
      </Modal>
    </>
  );
}

function ActionForm<Result, Plan>(
  props: FormProps<Result, Plan> & { close: () => void },
): ReactNode {
  const { label, submit = label, danger, children, review, run, onDone, report } = props;
  const plan = useMutation({ mutationFn: async (fields: Fields) => review?.prepare(fields) });
  const act = useMutation({
    mutationFn: (fields: Fields) => run(fields),
    gcTime: 0,
    onSuccess(result) {
      if (!report) close();
      onDone?.(result);
    },
  });

  // Only now, because a refresh may remove the row that holds this dialog.
  function close(): void {
    props.close();
    void queryClient.invalidateQueries();
  }

  if (act.isSuccess && report) {
    return (
      <Stack>
        {report(act.data)}
        <Button variant="default" onClick={close}>
          Done
        </Button>
      </Stack>
    );
  }

  const needsReview =
    review !== undefined && (plan.data === undefined || review.allows?.(plan.data) === false);
  const error = act.error ?? plan.error;
  return (
    <form onSubmit={onSubmitted(needsReview ? plan.mutate : act.mutate)} onChange={plan.reset}>
      <Stack gap="sm">
        {children}
        {plan.data !== undefined && review?.show(plan.data)}
        {error && <Notice tone="bad">{error.message}</Notice>}
        <Group justify="end" gap="xs" mt="xs">
          <Button variant="default" onClick={props.close}>
            Back
          </Button>
          <Button
            type="submit"
            color={danger && !needsReview ? 'red' : undefined}
            loading={act.isPending || plan.isPending}
          >
            {needsReview ? 'Review' : submit}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
