import { UnexpectedDataError, asNumber, data, itemsOf, type Data } from '@meterhead/dlms';
import { unitCode, unitSymbol } from './symbols.js';

export interface ScalerUnit {
  /** The power of ten by which the raw value is multiplied. */
  readonly scaler: number;
  readonly unit: string;
}

const FLOAT32_DIGITS = 9;

export function asScalerUnit(value: Data | undefined): ScalerUnit {
  const items = itemsOf(value);
  if (items?.length !== 2) throw new UnexpectedDataError('a scaler and a unit', value);
  const scaler = asNumber(items[0]);
  if (!Number.isInteger(scaler) || scaler < -128 || scaler > 127) {
    throw new UnexpectedDataError('a scaler from -128 to 127', items[0]);
  }
  return { scaler, unit: unitSymbol(asNumber(items[1])) };
}

export function scalerUnitToData({ scaler, unit }: ScalerUnit): Data {
  return data.structure(data.integer(scaler), data.enum(unitCode(unit)));
}

/**
 * The value times 10^scaler, as a plain decimal. Only digits are moved, so nothing is rounded.
 * Undefined for what is not a finite number.
 */
export function scaleValue(raw: Data, scaler: number): string | undefined {
  const { type, value } = raw;
  if (typeof value === 'bigint') return shiftDecimal(value.toString(), scaler);
  if (typeof value !== 'number' || !Number.isFinite(value)) return undefined;
  if (type !== 'float32' && Number.isSafeInteger(value)) return shiftInteger(value, scaler);

  const text = type === 'float32' ? shortestFloat32(value) : String(value);
  const [mantissa = '', exponent = '0'] = text.split('e');
  return shiftDecimal(mantissa, scaler + Number(exponent));
}

/** The decimal that the meter meant: 230.1, where widening to a double gives 230.10000610351562. */
function shortestFloat32(value: number): string {
  for (let digits = 1; digits < FLOAT32_DIGITS; digits++) {
    const text = value.toPrecision(digits);
    if (Math.fround(Number(text)) === Math.fround(value)) return text;
  }
  return value.toPrecision(FLOAT32_DIGITS);
}

/** Nearly every value is an integer, whose last zeros can go by exact division. */
function shiftInteger(value: number, places: number): string {
  if (places === 0 || value === 0) return String(value);
  if (places > 0) return String(value) + '0'.repeat(places);
  if (value % 10 === 0) return shiftInteger(value / 10, places + 1);
  const digits = String(Math.abs(value)).padStart(1 - places, '0');
  return `${value < 0 ? '-' : ''}${digits.slice(0, places)}.${digits.slice(places)}`;
}

function shiftDecimal(decimal: string, places: number): string {
  const sign = decimal.startsWith('-') ? '-' : '';
  const [whole = '', fraction = ''] = decimal.slice(sign.length).split('.');
  const point = whole.length + places;
  const leadingZeros = Math.max(0, 1 - point);
  const digits = ('0'.repeat(leadingZeros) + whole + fraction).padEnd(point, '0');

  const before = digits.slice(0, point + leadingZeros).replace(/^0+(?=\d)/, '');
  const after = digits.slice(point + leadingZeros).replace(/0+$/, '');
  if (after !== '') return `${sign}${before}.${after}`;
  return before === '0' ? before : sign + before;
}
