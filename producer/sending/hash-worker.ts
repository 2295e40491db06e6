import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';

const hash = createHash('sha256');
const chunk = Buffer.allocUnsafe(2 ** 20);
const fd = openSync(workerData as string, 'r');
for (let read = readSync(fd, chunk); read > 0; read = readSync(fd, chunk)) hash.update(chunk.subarray(0, read));
closeSync(fd);
parentPort?.postMessage(hash.digest('hex'));
