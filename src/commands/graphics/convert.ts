/** SVG to PNG or PDF. The libraries cannot be interrupted, so at the prompt they run in a thread that can be ended. */
import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { checkInterrupt, interruptFlag } from '../../interrupt.js';
import { workerPath } from '../../paths.js';

const POLL_MILLISECONDS = 50;

export interface Conversion {
  readonly svg: string;
  readonly format: 'png' | 'pdf';
  readonly size: { width: number; height: number };
}

export async function convertHere({ svg, format, size }: Conversion): Promise<Uint8Array> {
  if (format === 'pdf') return (await import('../../output/chart/pdf.js')).svgToPdf(svg, size);
  return (await import('../../output/chart/png.js')).svgToPng(svg);
}

export async function convert(conversion: Conversion): Promise<Uint8Array> {
  if (!interruptFlag()) return convertHere(conversion);
  const worker = new Worker(workerPath('convert'), { workerData: conversion });
  const converted = once(worker, 'message');
  try {
    for (;;) {
      const message = await Promise.race([converted, pause(POLL_MILLISECONDS)]);
      if (message) return message[0];
      checkInterrupt();
    }
  } finally {
    void worker.terminate();
  }
}
