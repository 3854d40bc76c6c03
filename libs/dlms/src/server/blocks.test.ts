import { data, decodeApdu, encodeApdu, fromHex } from '../index.js';
import { attribute, benchMeter, ECHO } from '../testing/bench-meter.js';

const invokeId = 0xc1;
const TWO_VALUES = ['021107', '1108'].map((hex, index) => ({
  last: index === 1,
  number: index + 1,
  bytes: fromHex(hex),
}));

async function openMeter() {
  const meter = benchMeter();
  const association = await meter.associate();
  const ask = async (request) => {
    const replies = await meter.session.handle(encodeApdu({ invokeId, ...request }));
    return replies.map((reply) => decodeApdu(reply))[0];
  };
  return { meter, association, ask };
}

test('a list of writes may come in blocks', async () => {
  const { ask, association } = await openMeter();
  const [type, attributes] = ['set-request', [attribute(1), attribute(2)]];
  await ask({ type, form: 'with-list-and-first-datablock', attributes, block: TWO_VALUES[0] });
  const reply = await ask({ type, form: 'with-datablock', block: TWO_VALUES[1] });
  expect(reply).toMatchObject({
    form: 'last-datablock-with-list',
    results: ['success', 'success'],
  });
  expect(await association.get(attribute(2))).toEqual(data.unsigned(8));
});

test('a list of calls may come in blocks', async () => {
  const { ask } = await openMeter();
  const type = 'action-request';
  await ask({
    type,
    form: 'with-list-and-first-pblock',
    methods: [ECHO, ECHO],
    block: TWO_VALUES[0],
  });
  const { outcomes } = await ask({ type, form: 'with-pblock', block: TWO_VALUES[1] });
  expect(outcomes.map(({ returned }) => returned.data.value)).toEqual([7, 8]);
});

test('a block out of order ends the transfer and writes nothing', async () => {
  const { ask, association } = await openMeter();
  const type = 'set-request';
  await ask({ type, form: 'with-first-datablock', attribute: attribute(1), block: TWO_VALUES[0] });
  const further = (number) =>
    ask({ type, form: 'with-datablock', block: { ...TWO_VALUES[1], number } });
  expect((await further(3)).result).toBe('data-block-number-invalid');
  expect((await further(2)).result).toBe('no-long-set-in-progress');
  expect((await association.get(attribute(1))).value).toBe(1);
});

test('an unconfirmed write takes effect and gets no reply', async () => {
  const { ask, association } = await openMeter();
  const write = { attribute: attribute(1), value: data.unsigned(5) };
  expect(
    await ask({ type: 'set-request', form: 'normal', invokeId: 0x81, ...write }),
  ).toBeUndefined();
  expect(await association.get(attribute(1))).toEqual(write.value);
});

test('attribute 0 reaches the device', async () => {
  const { meter, association } = await openMeter();
  meter.device.get = (target) => data.structure(data.integer(target.attribute));
  expect(await association.get(attribute(1, 0))).toEqual(data.structure(data.integer(0)));
});
