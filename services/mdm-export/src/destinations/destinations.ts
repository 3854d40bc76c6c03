import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { topics } from '@meterhead/contracts';
import { failureOf, InputError, MeterheadError } from '@meterhead/dlms';
import { Bus, deploymentOf, Settings } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { mdmSettings } from '../settings.js';
import { AllowList, hostOf } from './allow-list.js';
import {
  DELIVERY_TIMEOUT_MS,
  DeliveryError,
  type Destination,
  type Parcel,
  type Sftp,
  type Webhook,
} from './destination.js';
import { folderWithin, writeToFolder } from './folder.js';
import { uploadBySftp } from './sftp.js';
import { postWebhook, type Post } from './webhook.js';

const USUAL_PORTS: Readonly<Record<string, number>> = { 'http:': 80, 'https:': 443, 'sftp:': 22 };
const BYTES_PER_MESSAGE = 800_000;

/** Hands files over, to the places that the settings allow. */
@Injectable()
export class Destinations {
  private readonly allowed: AllowList;
  private readonly root: string | undefined;
  private readonly secretsFolder: string | undefined;

  constructor(
    private readonly bus: Bus,
    private readonly settings: Settings,
  ) {
    const own = settings.read(mdmSettings);
    const { distributed, dataFolder } = deploymentOf(settings);
    this.allowed = new AllowList(own.METERHEAD_EXPORT_ALLOW);
    this.root =
      own.METERHEAD_EXPORT_ROOT ?? (distributed ? undefined : join(dataFolder, 'exports'));
    this.secretsFolder = own.METERHEAD_SECRETS_FOLDER;
  }

  /** Refuses at once what no attempt could deliver. Every attempt checks again. */
  async check(destination: Destination): Promise<void> {
    try {
      if (destination.kind === 'folder') await this.folder(destination.path);
      else if (destination.kind !== 'kafka') await this.login(destination);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError('unusable-destination', failureOf(error).message);
    }
  }

  deliver(destination: Destination, parcel: Parcel, stopping: AbortSignal): Promise<void> {
    if (destination.kind === 'webhook') return this.post(destination, parcel, stopping);
    return inTime(stopping, async (signal) => {
      if (destination.kind === 'kafka') await this.publish(parcel);
      else if (destination.kind === 'folder')
        await writeToFolder(await this.folder(destination.path), parcel);
      else await uploadBySftp(destination, await this.login(destination), parcel, signal);
    });
  }

  post(webhook: Webhook, post: Post, stopping: AbortSignal): Promise<void> {
    return inTime(stopping, async (signal) =>
      postWebhook(new URL(webhook.url), await this.login(webhook), post, signal),
    );
  }

  private async publish({ id: batchId, subscription, manifest, content }: Parcel): Promise<void> {
    const parts = Math.max(1, Math.ceil(content.length / BYTES_PER_MESSAGE));
    for (let part = 0; part < parts; part++) {
      const slice = content.subarray(part * BYTES_PER_MESSAGE, (part + 1) * BYTES_PER_MESSAGE);
      const message = { subscription, batchId, manifest, part, parts, content: slice };
      await this.bus.publish(topics.exports, [message]);
    }
  }

  private folder(path: string): Promise<string> {
    if (this.root !== undefined) return folderWithin(this.root, path);
    const advice = 'In distributed mode a folder needs METERHEAD_EXPORT_ROOT, on a shared volume.';
    throw new InputError('destination-not-allowed', advice);
  }

  private async login(
    destination: Webhook | Sftp,
  ): Promise<{ address: string; port: number; secret: string }> {
    const url = new URL(destination.url);
    const port = Number(url.port || USUAL_PORTS[url.protocol]);
    const address = await this.allowed.resolve(hostOf(url), port);
    return { address, port, secret: await this.secret(destination.secret) };
  }

  /** The prefix and the folder keep a subscription from naming any other secret of the process. */
  private async secret(name: string): Promise<string> {
    const variable = `METERHEAD_SECRET_${name}`;
    let secret = this.settings.read({ [variable]: z.string().optional() })[variable];
    if (secret === undefined && this.secretsFolder !== undefined) {
      secret = await readFile(join(this.secretsFolder, name), 'utf8').catch(() => undefined);
    }
    if (secret?.trim()) return secret.replace(/\r?\n$/, '');
    // The name is not repeated, in case it is the secret itself.
    const advice = 'Set METERHEAD_SECRET_<name>, or put a file in METERHEAD_SECRETS_FOLDER.';
    throw new InputError('unknown-secret', `The head-end has no secret of that name. ${advice}`);
  }
}

async function inTime(
  stopping: AbortSignal,
  attempt: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, DELIVERY_TIMEOUT_MS);
  stopping.addEventListener('abort', abort);
  try {
    stopping.throwIfAborted();
    await attempt(controller.signal);
  } catch (error) {
    if (error instanceof MeterheadError) throw error;
    const cause = controller.signal.aborted
      ? 'It did not answer in time.'
      : failureOf(error).message;
    throw new DeliveryError('delivery-failed', `The destination did not take it. ${cause}`);
  } finally {
    clearTimeout(timer);
    stopping.removeEventListener('abort', abort);
  }
}
