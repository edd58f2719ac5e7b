import { parentPort, workerData } from 'node:worker_threads';
import { convertHere } from './convert.js';

parentPort?.postMessage(await convertHere(workerData));
