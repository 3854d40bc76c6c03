import { fleetCalls, type MeterRecord } from '@meterhead/contracts';
import { MeterheadError } from '@meterhead/dlms';
import { Batcher, Calls } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';

/** Asks the fleet each time, so that a session never goes by an outdated link. */
@Injectable()
export class MeterLookup {
  private readonly batcher = new Batcher(async (ids: string[]) => {
    const found = await this.findAll(ids);
    return ids.map((id) => found.get(id));
  });
  private readonly titles = new Batcher(async (systemTitles: string[]) => {
    const found = await this.calls.invoke(fleetCalls.findMeters, { systemTitles });
    return systemTitles.map((title) => found.find(({ systemTitle }) => systemTitle === title));
  });
  private readonly endpoints = new Batcher((endpoints: string[]) =>
    this.calls.invoke(fleetCalls.metersBehind, endpoints),
  );

  constructor(private readonly calls: Calls) {}

  find(id: string): Promise<MeterRecord | undefined> {
    return this.batcher.add(id);
  }

  withTitle(systemTitle: string): Promise<MeterRecord | undefined> {
    return this.titles.add(systemTitle);
  }

  behind(endpoint: string): Promise<MeterRecord[]> {
    return this.endpoints.add(endpoint);
  }

  async findAll(ids: readonly string[]): Promise<Map<string, MeterRecord>> {
    const meters = await this.calls.invoke(fleetCalls.findMeters, { ids });
    return new Map(meters.map((meter) => [meter.id, meter]));
  }
}

export function collectable(meter: MeterRecord | undefined, id: string): MeterRecord {
  if (meter?.state === 'active') return meter;
  throw meter
    ? new MeterheadError('takes-no-jobs', `Meter "${id}" is ${meter.state}.`)
    : new MeterheadError('unknown-meter', `There is no meter "${id}".`);
}
