import type { ReactNode } from 'react';
import type { ItemOf } from '../api/types';
import { Status } from '../elements/status';

export type Subscription = ItemOf<'/v1/subscriptions'>;

export function SubscriptionState({ subscription }: { subscription: Subscription }): ReactNode {
  if (subscription.failure) return <Status state="failing" tone="bad" />;
  if (subscription.paused) return <Status state="paused" />;
  return subscription.replaying ? (
    <Status state="replaying" tone="busy" />
  ) : (
    <Status state="active" />
  );
}
