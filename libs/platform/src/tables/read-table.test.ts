import { Readable } from 'node:stream';
import writeXlsx from 'write-excel-file/node';
import { readTable } from './read-table.js';

const HEADER = ['id', 'time_zone', 'ek'];
const ROWS = [
  ['00042', 'Europe/Vienna', 'AB CD'],
  ['Zähler 7', 'Asia/Kolkata', ''],
];
const EXPECTED = [
  { id: '00042', time_zone: 'Europe/Vienna', ek: 'AB CD' },
  { id: 'Zähler 7', time_zone: 'Asia/Kolkata' },
];

const csv = (separator = ',', newline = '\n', header = HEADER) =>
  [header, ...ROWS].map((row) => row.join(separator) + newline).join('');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const xlsx = (rows) => writeXlsx(rows).toBuffer();

/** Read in small pieces, so that characters and rows are split between them. */
async function read(file, encoding?) {
  const bytes = Buffer.from(await file);
  const pieces = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, n) =>
    bytes.subarray(7 * n, 7 * n + 7),
  );
  const rows = readTable(Readable.from(pieces), { required: ['id', 'time_zone'], encoding });
  return Readable.from(rows).toArray();
}
const cellsOf = (rows) => rows.map(({ cells }) => Object.fromEntries(cells));

test.each([
  ['plain', () => csv()],
  ['a byte-order mark and CRLF', () => `\uFEFF${csv(',', '\r\n')}`],
  ['CR alone', () => csv(',', '\r')],
  ['UTF-16', () => utf16(`\uFEFF${csv('\t', '\r\n')}`)],
  ['UTF-16 with no mark', () => utf16(csv())],
  ['big-endian UTF-16', () => utf16(`\uFEFF${csv()}`).swap16()],
  ['semicolons under a sep line', () => `sep=;\n${csv(';')}`],
  ['bars with spaces', () => csv(' | ')],
  ['a header in another case', () => csv(',', '\n', ['ID', 'TimeZone', ' Ek '])],
  ['a title and blank rows', () => `Meters, north "A"\n\n${csv(',', '\n,,\n\n')}`],
  ['empty columns', () => csv(',', ',,\n')],
  ['zeros kept by a formula', () => csv().replace('00042', '"=""00042"""')],
  ['two files joined', () => csv().replace('Zähler', `${HEADER}\nZähler`)],
  ['XLSX', () => xlsx([['Meters'], [], HEADER, ...ROWS])],
  [
    'XLSX with zeros kept by a format',
    () => xlsx([HEADER, [{ value: 42, format: '00000' }, ...ROWS[0].slice(1)], ROWS[1]]),
  ],
])('reads %s', async (_name, file) => {
  expect(cellsOf(await read(file()))).toEqual(EXPECTED);
});

test('rows are numbered as an editor shows them', async () => {
  const lines = async (file) => (await read(file)).map(({ line }) => line);
  expect(await lines(`Title\n\n${csv()}`)).toEqual([4, 5]);
  expect(await lines(xlsx([['Title'], [], HEADER, ...ROWS]))).toEqual([4, 5]);
});

test('a legacy code page is refused until it is named', async () => {
  const file = Buffer.from(csv(), 'latin1');
  await expect(read(file)).rejects.toThrow('Line 3 is not UTF-8');
  expect(cellsOf(await read(file, 'windows-1252'))).toEqual(EXPECTED);
});

test.each([
  ['an empty file', () => '', 'no header with the columns id, time_zone'],
  ['a missing column', () => 'id,ek\n1,2', 'no header with the columns time_zone'],
  ['a column twice', () => 'id,time_zone,ID\n', 'two columns named id'],
  ['a stray separator', () => `${csv()}1,UTC,AB,CD`, 'Line 4 has more cells'],
  ['an open quote', () => `${csv()}1,UTC,"C0FFEE`, /^(?!.*C0FFEE).*not valid CSV/],
  ['a rounded number', () => xlsx([HEADER, [1.2345678901234e16, 'UTC']]), 'Cell A2 is a number'],
  ['half a workbook', async () => (await xlsx([HEADER])).subarray(0, 900), 'damaged'],
])('refuses %s', async (_name, file, message) => {
  await expect(read(file())).rejects.toThrow(message);
});
