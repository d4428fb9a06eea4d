import { InvalidArgumentError, Option } from 'commander';

function port(value: string): number {
  if (/^\d{1,5}$/.test(value) && Number(value) <= 65_535) return Number(value);
  throw new InvalidArgumentError('Give a port from 1 to 65535, or 0 for any free one.');
}

export const portOption = (): Option =>
  new Option('--port <n>', 'HTTP port, in place of the configured one').argParser(port);

export const logOption = (): Option =>
  new Option('--log <format>', 'log format')
    .choices(['text', 'json'])
    .default(process.stdout.isTTY ? 'text' : 'json', 'text on a terminal, else json');

export const traceOption = (): Option =>
  new Option('--trace <file>', 'write every signal change to a .jsonl or .vcd file');
