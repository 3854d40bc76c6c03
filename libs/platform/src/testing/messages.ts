export const job = (id, meterId = 'meter-1') => ({
  id,
  meterId,
  operation: 'read-profile',
  parameters: '{}',
  priority: 1,
  origin: 'api',
  createdAt: 1_800_000_000_000,
  notBefore: 0,
  deadline: 1_800_000_060_000,
  maxAttempts: 3,
});
