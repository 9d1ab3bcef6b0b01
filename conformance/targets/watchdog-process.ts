// Kills the process groups that the kit has left behind, however it ended. Its standard input is a pipe from the kit,
// with a line +PID for each group that starts, and -PID for each that is gone.
import { createInterface } from 'node:readline';

const groups = new Set<number>();

createInterface({ input: process.stdin })
  .on('line', (line) => (line.startsWith('+') ? groups.add(Number(line)) : groups.delete(-Number(line))))
  .on('close', () => {
    for (const group of groups) {
      try {
        process.kill(-group, 'SIGKILL');
      } catch {
        // It has ended by itself.
      }
    }
  });
