export * from '@meterhead/dlms';
