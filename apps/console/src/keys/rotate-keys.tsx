import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, bodyOf } from '../api/client';
import { Action } from '../elements/action';
import type { Fields } from '../elements/fields';
import { TargetInput, targetOf } from '../elements/target';

/** @param meter Without one, the dialog asks for the meters. */
export function RotateKeys({ meter }: { meter?: string }): ReactNode {
  const navigate = useNavigate();
  function rotate(fields: Fields): Promise<{ id: string }> {
    const target = meter === undefined ? targetOf(fields) : { meter };
    return bodyOf(
      api.POST('/v1/key-rotations', {
        body: { ...target, masterKey: fields.checked('masterKey') },
      }),
    );
  }
  return (
    <Action
      route="POST /v1/key-rotations"
      look={meter === undefined ? 'primary' : 'row'}
      label="Rotate keys"
      run={rotate}
      onDone={({ id }) => navigate(`/keys/rotations/${id}`)}
    >
      <div>
        Gives {meter ?? 'the meters'} new keys and passwords. Copies that are kept outside the
        head-end stop working.
      </div>
      {meter === undefined && <TargetInput />}
      <Checkbox name="masterKey" label="Also the master key" />
    </Action>
  );
}
