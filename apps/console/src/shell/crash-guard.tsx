import { Component, type ReactNode } from 'react';
import { Failure } from '../elements/states';

/** Keeps the navigation alive when a view cannot be shown, as after an upgrade of the head-end. */
export class CrashGuard extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
