import { parentPort, workerData } from 'node:worker_threads';
import { render, type RenderJob } from './render.js';

parentPort?.postMessage(render(workerData as RenderJob));
