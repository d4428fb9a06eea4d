// Preloaded into the supervisor. SIGUSR2 logs the longest time for which no timer ran since the last.
const { process, performance, setInterval } = globalThis;

if (process.argv.includes('run')) {
  let [lastMs, longestMs] = [performance.now(), 0];
  setInterval(() => {
    longestMs = Math.max(longestMs, performance.now() - lastMs);
    lastMs = performance.now();
  }, 2).unref();
  process.on('SIGUSR2', () => {
    process.stdout.write(`{"pauseMs":${longestMs}}\n`);
    longestMs = 0;
  });
}
