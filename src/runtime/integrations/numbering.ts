export * from './register-map.js';
