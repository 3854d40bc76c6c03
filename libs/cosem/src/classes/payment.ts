import * as is from './codecs.js';
import { attribute, defineClass, method } from './definition.js';
import { valueDefinition } from './structures.js';

export const account = defineClass({
  classId: 111,
  attributes: {
    modeAndStatus: attribute(
      2,
      is.structure({
        paymentMode: is.enumeration(['credit', 'prepayment'], 1),
        status: is.enumeration(['new', 'active', 'closed'], 1),
      }),
    ),
    currentCreditInUse: attribute(3, is.unsigned),
    currentCreditStatus: attribute(4, is.bits),
    availableCredit: attribute(5, is.doubleLong),
    amountToClear: attribute(6, is.doubleLong),
    clearanceThreshold: attribute(7, is.doubleLong),
    aggregatedDebt: attribute(8, is.doubleLong),
    creditReferenceList: attribute(9, is.array(is.obis)),
    chargeReferenceList: attribute(10, is.array(is.obis)),
    creditChargeConfiguration: attribute(
      11,
      is.array(is.structure({ credit: is.obis, charge: is.obis, collection: is.bits })),
    ),
    tokenGatewayConfiguration: attribute(
      12,
      is.array(is.structure({ credit: is.obis, proportion: is.unsigned })),
    ),
    activationTime: attribute(13, is.dateTime),
    closureTime: attribute(14, is.dateTime),
    currency: attribute(
      15,
      is.structure({
        name: is.utf8String,
        scale: is.integer,
        unit: is.enumeration(['time', 'consumption', 'monetary']),
      }),
    ),
    lowCreditThreshold: attribute(16, is.doubleLong),
    nextCreditAvailableThreshold: attribute(17, is.doubleLong),
    maxProvision: attribute(18, is.longUnsigned),
    maxProvisionPeriod: attribute(19, is.doubleLong),
  },
  methods: {
    activateAccount: method(1),
    closeAccount: method(2),
    resetAccount: method(3),
  },
});

export const credit = defineClass({
  classId: 112,
  attributes: {
    currentCreditAmount: attribute(2, is.doubleLong),
    creditType: attribute(
      3,
      is.enumeration(['token', 'reserved', 'emergency', 'time-based', 'consumption-based']),
    ),
    priority: attribute(4, is.unsigned),
    warningThreshold: attribute(5, is.doubleLong),
    limit: attribute(6, is.doubleLong),
    creditConfiguration: attribute(7, is.bits),
    creditStatus: attribute(
      8,
      is.enumeration(['enabled', 'selectable', 'invoked', 'in-use', 'exhausted']),
    ),
    presetCreditAmount: attribute(9, is.doubleLong),
    creditAvailableThreshold: attribute(10, is.doubleLong),
    period: attribute(11, is.dateTime),
  },
  methods: {
    updateAmount: method(1, is.doubleLong),
    setAmountToValue: method(2, is.doubleLong),
    invokeCredit: method(3, is.any),
  },
});

const chargeTable = is.array(is.structure({ index: is.bytes, chargePerUnit: is.long }));
const unitCharge = is.structure({
  scaling: is.structure({ commodityScale: is.integer, priceScale: is.integer }),
  commodity: valueDefinition,
  table: chargeTable,
});

export const charge = defineClass({
  classId: 113,
  attributes: {
    totalAmountPaid: attribute(2, is.doubleLong),
    chargeType: attribute(
      3,
      is.enumeration(['consumption-based', 'time-based', 'payment-event-based']),
    ),
    priority: attribute(4, is.unsigned),
    unitChargeActive: attribute(5, unitCharge),
    unitChargePassive: attribute(6, unitCharge),
    unitChargeActivationTime: attribute(7, is.dateTime),
    period: attribute(8, is.doubleLongUnsigned),
    chargeConfiguration: attribute(9, is.bits),
    lastCollectionTime: attribute(10, is.dateTime),
    lastCollectionAmount: attribute(11, is.doubleLong),
    totalAmountRemaining: attribute(12, is.doubleLong),
    proportion: attribute(13, is.longUnsigned),
  },
  methods: {
    updateUnitCharge: method(1, chargeTable),
    activatePassiveUnitCharge: method(2),
    collect: method(3),
    updateTotalAmountRemaining: method(4, is.doubleLong),
    setTotalAmountRemaining: method(5, is.doubleLong),
  },
});

const tokenOutcome = is.enumeration([
  'format-ok',
  'authentication-ok',
  'validation-ok',
  'execution-ok',
  'format-failure',
  'authentication-failure',
  'validation-failure',
  'execution-failure',
  'not-yet-processed',
]);

export const tokenGateway = defineClass({
  classId: 115,
  attributes: {
    token: attribute(2, is.bytes),
    tokenTime: attribute(3, is.dateTime),
    tokenDescription: attribute(4, is.array(is.bytes)),
    tokenDeliveryMethod: attribute(5, is.enumeration(['remote', 'local', 'manual'])),
    tokenStatus: attribute(6, is.structure({ outcome: tokenOutcome, data: is.bits })),
  },
  methods: {
    enter: method(1, is.bytes),
  },
});
