import { setTimeout as sleep } from 'node:timers/promises';
import { failureOf } from './failures.js';

const MOST_ATTEMPTS = 3;
const SETTLING_TIME_MS = 2000;

/** Creates something. After a failure that leaves its fate unknown, looks for it before trying again. */
export async function createOnce<T>(create: () => Promise<T>, find: () => Promise<T | undefined>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await create();
    } catch (error) {
      if (failureOf(error).status < 500) throw error;
      await sleep(SETTLING_TIME_MS * attempt);
      const landed = await find();
      if (landed !== undefined) return landed;
      if (attempt === MOST_ATTEMPTS) throw error;
    }
  }
}
