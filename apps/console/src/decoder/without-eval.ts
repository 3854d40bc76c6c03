import { z } from 'zod';

// Zod would otherwise try `new Function`, which the browser reports as a breach of the policy.
z.config({ jitless: true });
