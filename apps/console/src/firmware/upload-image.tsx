import { TextInput } from '@mantine/core';
import { toHex } from '@meterhead/dlms';
import type { ReactNode } from 'react';
import { api, upload } from '../api/client';
import { Action } from '../elements/action';
import type { Fields } from '../elements/fields';

async function hexOf(file: File | undefined): Promise<string | undefined> {
  return file && toHex(new Uint8Array(await file.arrayBuffer()));
}

async function send(fields: Fields): Promise<void> {
  const query = {
    identifier: fields.text('identifier'),
    version: fields.optional('version'),
    profiles: fields.list('profiles').join(','),
    fitsVersions: fields.list('fitsVersions').join(','),
    signature: await hexOf(fields.file('signature')),
  };
  await api.POST('/v1/firmware/images', {
    params: { query },
    ...upload(fields.file('image') ?? new Blob()),
  });
}

export function UploadImage(): ReactNode {
  return (
    <Action
      route="POST /v1/firmware/images"
      look="primary"
      label="Upload an image"
      submit="Upload"
      run={send}
    >
      <TextInput
        type="file"
        name="image"
        label="Image file"
        description="A trusted key must have signed it."
        required
      />
      <TextInput name="identifier" label="Identifier" required />
      <TextInput
        name="version"
        label="Version"
        description="As the meter will report it. The identifier by default."
      />
      <TextInput
        name="profiles"
        label="Fits the profiles"
        description="With commas between them. Any by default."
      />
      <TextInput
        name="fitsVersions"
        label="Fits the running versions"
        description="With commas between them. Any by default."
      />
      <TextInput
        type="file"
        name="signature"
        label="Signature file"
        description="Unless the image ends with its signature."
      />
    </Action>
  );
}
