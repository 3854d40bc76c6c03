export * from '@meterhead/cosem';
