// A process of many clients: `node crowd.js URL CLIENTS MS PATH...`. Each client asks for its path
// again and again, and at the end the count of each path's statuses is printed as JSON.
import { Agent, request } from 'node:http';

const { process, console } = globalThis;
const [url, clients, forMs, ...paths] = process.argv.slice(2);
const agent = new Agent({ keepAlive: true });
const untilMs = Date.now() + Number(forMs);
const statuses = Object.fromEntries(paths.map((path) => [path, {}]));

function ask(route) {
  const [path, method = 'GET'] = route.split(' ').reverse();
  return new Promise((resolve) => {
    const asking = request(url + path, { agent, method }, (response) => {
      // A stream, or the file of every cycle, is left in the middle.
      const leave = globalThis.setTimeout(
        () => response.destroy(),
        Math.max(2000, untilMs - Date.now()),
      );
      response
        .on('error', () => undefined)
        .on('close', () => {
          globalThis.clearTimeout(leave);
          resolve(response.statusCode);
        });
      response.resume();
    });
    asking.on('error', ({ code }) => resolve(code)).end();
  });
}

async function client(path) {
  do {
    const status = await ask(path);
    statuses[path][status] = (statuses[path][status] ?? 0) + 1;
  } while (Date.now() < untilMs);
}

await Promise.all(
  paths.flatMap((path) => Array.from({ length: Number(clients) }, () => client(path))),
);
console.log(JSON.stringify(statuses));
agent.destroy();
