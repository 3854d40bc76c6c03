import type { Data } from '../axdr/data.js';
import type { Apdu } from './apdu.js';
import type { Outcome } from './fields.js';

const dataOf = (result: Outcome<Data> | undefined): Data[] => (result?.ok ? [result.data] : []);

/** The COSEM values that an APDU carries, in order. For a get-request, its access parameters. */
export function payloadOf(apdu: Apdu): readonly Data[] {
  switch (apdu.type) {
    case 'data-notification':
      return [apdu.body];
    case 'event-notification-request':
      return [apdu.value];
    case 'get-request': {
      if (apdu.form === 'next') return [];
      const attributes = apdu.form === 'normal' ? [apdu.attribute] : apdu.attributes;
      return attributes.flatMap(({ access }) => (access ? [access.parameters] : []));
    }
    case 'get-response':
      if (apdu.form === 'with-list') return apdu.results.flatMap(dataOf);
      return apdu.form === 'normal' ? dataOf(apdu.result) : [];
    case 'set-request':
      if (apdu.form === 'with-list') return apdu.values;
      return apdu.form === 'normal' ? [apdu.value] : [];
    case 'action-request':
      if (apdu.form === 'with-list') return apdu.parameters;
      return apdu.form === 'normal' && apdu.parameter ? [apdu.parameter] : [];
    case 'action-response':
      if (apdu.form === 'with-list') return apdu.outcomes.flatMap((one) => dataOf(one.returned));
      return apdu.form === 'normal' ? dataOf(apdu.outcome.returned) : [];
    case 'read-response':
      return apdu.results.flatMap((result) => (result.kind === 'data' ? [result.data] : []));
    default:
      return 'values' in apdu ? apdu.values : [];
  }
}
