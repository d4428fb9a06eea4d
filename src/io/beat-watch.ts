export * from './heartbeat-watch.js';
