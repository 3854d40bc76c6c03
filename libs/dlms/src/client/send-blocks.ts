import { encodeApdu, type Apdu, type ApduOf } from '../apdu/apdu.js';
import { NO_BYTES } from '../bytes/arrays.js';
import { blockOutOfOrder, toDataBlocks, type DataBlock } from '../transfer/data-blocks.js';
import type { Conversation } from './conversation.js';
import { unexpectedReply } from './refusals.js';

type BlockReply = 'set-response' | 'action-response';

/** Sends a long value or parameter in blocks, and gives the reply that ends the transfer. */
export async function sendBlocks<Type extends BlockReply>(
  conversation: Conversation,
  bytes: Uint8Array,
  expected: Type,
  forms: Record<'first' | 'further', (block: DataBlock) => Apdu>,
): Promise<ApduOf<Type>> {
  const roomIn = (form: (block: DataBlock) => Apdu): number => {
    const empty = encodeApdu(form({ last: false, number: 0, bytes: NO_BYTES }));
    const emptyLength = 1;
    return conversation.room - empty.length + emptyLength;
  };
  for (const block of toDataBlocks(bytes, roomIn(forms.further), roomIn(forms.first))) {
    const form = block.number === 1 ? forms.first : forms.further;
    const reply = await conversation.request<BlockReply>(form(block), expected);
    if (reply.form !== 'datablock' && reply.form !== 'next-pblock') {
      if (!block.last && succeeded(reply)) throw unexpectedReply('success', 'the next block');
      return reply as ApduOf<Type>;
    }
    if (reply.number !== block.number) throw blockOutOfOrder(reply.number, block.number);
  }
  throw unexpectedReply('a request for another block', 'the result');
}

function succeeded(reply: ApduOf<BlockReply>): boolean {
  if ('result' in reply) return reply.result === 'success';
  return !('outcome' in reply) || reply.outcome.result === 'success';
}
