import type { Apdu, ApduOf } from '../apdu/apdu.js';
import { encodeWith } from '../apdu/codec.js';
import { readResults } from '../apdu/short-name.js';
import type { ReadResult, VariableAccess, WriteResult } from '../apdu/short-name.js';
import type { ShortNameRef } from '../client/association.js';
import { OutgoingBlocks } from './long-transfer.js';
import { Refusal } from './refusal.js';
import { inOrder, type ServiceCall } from './service-call.js';

const BLOCK_HEADER_SIZE = 6;

export class ShortNameService {
  private readonly outgoing = new OutgoingBlocks();

  async read({ variables }: ApduOf<'read-request'>, call: ServiceCall): Promise<Apdu> {
    call.require('read');
    const [first] = variables;
    if (first?.kind === 'block-number') return this.blockAfter(first.number);
    call.requireList(variables);
    const results = await inOrder(references(variables, call), async (variable) => {
      const outcome = await call.read(variable);
      const result: ReadResult = outcome.ok
        ? { kind: 'data', data: outcome.data }
        : { kind: 'error', reason: outcome.reason };
      return result;
    });
    const reply = { type: 'read-response', results } as const;
    if (!call.needsBlocks(reply, 'block-transfer-with-get-or-read')) return reply;
    this.outgoing.begin(encodeWith(readResults, results), call.limits.room - BLOCK_HEADER_SIZE);
    return this.blockAfter(0);
  }

  async write(
    { type, variables, values }: ApduOf<'write-request' | 'unconfirmed-write-request'>,
    call: ServiceCall,
  ): Promise<Apdu> {
    call.require(type === 'write-request' ? 'write' : 'unconfirmed-write');
    call.requireList(variables, values);
    const reasons = await inOrder(references(variables, call), (variable, index) =>
      call.write(variable, values[index]),
    );
    const results = reasons.map((reason): WriteResult =>
      reason === 'success' ? { kind: reason } : { kind: 'error', reason },
    );
    return { type: 'write-response', results };
  }

  private blockAfter(number: number): Apdu {
    const block = this.outgoing.after(number);
    const result: ReadResult = block
      ? { kind: 'block', ...block }
      : { kind: 'error', reason: 'data-block-number-invalid' };
    return { type: 'read-response', results: [result] };
  }
}

function references(variables: readonly VariableAccess[], call: ServiceCall): ShortNameRef[] {
  return variables.map((variable) => {
    if (variable.kind === 'name') return { name: variable.name };
    if (variable.kind !== 'parameterized') throw new Refusal('service-not-supported');
    call.require('parameterized-access');
    return { name: variable.name, access: variable.access };
  });
}
