export * from './yaml-syntax.js';
