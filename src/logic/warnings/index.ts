export * from '../warnings.js';
