import './decoder.css';
import { Button, NativeSelect, Stack, Textarea, TextInput } from '@mantine/core';
import { LAYERS } from '@meterhead/dlms';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useLocation } from 'react-router';
import { onSubmitted, type Fields } from '../elements/fields';
import { Page, Panel } from '../elements/page';
import { Empty, Notice } from '../elements/states';
import { decode, PROFILE_IDS } from './decode';
import { Messages } from './messages';

const HEX_INPUT = { autoComplete: 'off', spellCheck: false, classNames: { input: 'mono' } };

export function DecoderPage(): ReactNode {
  // Other views hand bytes over in the history entry, so that they are in no address.
  const handed: unknown = useLocation().state;
  const decoding = useMutation({
    mutationFn: (fields: Fields) => Promise.resolve(decode(fields)),
    gcTime: 0,
  });

  return (
    <Page
      title="Decoder"
      about="It runs in this page. The bytes and keys are sent nowhere and not stored."
    >
      <Panel>
        <form onSubmit={onSubmitted(decoding.mutate)}>
          <Stack p="md" gap="sm">
            <Textarea
              {...HEX_INPUT}
              name="hex"
              label="Bytes, as hex"
              rows={4}
              resize="vertical"
              required
              defaultValue={typeof handed === 'string' ? handed : ''}
            />
            <div className="decoder-options">
              <TextInput {...HEX_INPUT} name="ek" label="Encryption key" />
              <TextInput {...HEX_INPUT} name="ak" label="Authentication key" />
              <TextInput {...HEX_INPUT} name="title" label="System title, if the bytes lack it" />
              <NativeSelect name="layer" label="Outermost layer" data={['detect', ...LAYERS]} />
              <NativeSelect
                name="profile"
                label="Profile"
                data={PROFILE_IDS}
                defaultValue="generic"
              />
              <TextInput name="zone" label="Time zone" placeholder="Such as Europe/Vienna" />
            </div>
            <div>
              <Button type="submit">Decode</Button>
            </div>
          </Stack>
        </form>
      </Panel>
      {decoding.error && <Notice tone="bad">{decoding.error.message}</Notice>}
      {decoding.data && <Messages key={decoding.submittedAt} messages={decoding.data} />}
      {decoding.isIdle && <Empty>Paste HDLC, M-Bus or wrapper frames, APDUs or A-XDR data.</Empty>}
    </Page>
  );
}
