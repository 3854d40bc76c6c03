import * as is from './codecs.js';

/** One script of a script table. */
export const scriptCall = is.structure({ scriptTable: is.obis, selector: is.longUnsigned });

/** One attribute of another object. */
export const valueDefinition = is.structure({
  classId: is.longUnsigned,
  obis: is.obis,
  attribute: is.integer,
});

export const timeWindow = is.structure({ start: is.dateTime, end: is.dateTime });
