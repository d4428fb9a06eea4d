export * from './process-watchdog.js';
