export * from './comparer.js';
