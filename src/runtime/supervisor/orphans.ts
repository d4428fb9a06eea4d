export * from './make-safe.js';
