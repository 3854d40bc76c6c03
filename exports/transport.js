export * from '@meterhead/transport';
