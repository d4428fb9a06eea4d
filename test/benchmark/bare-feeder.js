// The least that can cut to length: read a counter, and switch a fast and a slow coil at once.
// Its arguments are a TCP port or the path of a serial port, the length, and where to slow down.
import { Buffer } from 'node:buffer';
import { connect } from 'node:net';
import { performance } from 'node:perf_hooks';
import { argv } from 'node:process';
import { SerialPort } from 'serialport';

const [where, lengthCounts, slowCounts] = [argv[2], Number(argv[3]), Number(argv[4])];
const isSerial = where.startsWith('/');
/** 3.5 characters at 9600 baud, or the scan's period. */
const PAUSE_MS = isSerial ? 3.65 : 2;
const REST_MS = 100;
const [FAST, SLOW] = [3, 1];
const sleeper = new Int32Array(new SharedArrayBuffer(4));

function framed(pdu) {
  if (!isSerial) return Buffer.of(0, 1, 0, 0, 0, pdu.length + 1, 1, ...pdu);
  let crc = 0xffff;
  for (const byte of [1, ...pdu]) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return Buffer.of(1, ...pdu, crc, crc >> 8);
}

const read = () => line.write(framed([3, 0, 16, 0, 2]));
const line = isSerial
  ? new SerialPort({ path: where, baudRate: 9600 }, read)
  : connect({ host: '127.0.0.1', port: Number(where), noDelay: true }, read);
let [coils, origin, restsUntilMs, reply] = [0, 0, 0, Buffer.alloc(0)];

function wantedAt(count) {
  if (coils === 0) origin = count;
  if (coils === 0) return performance.now() < restsUntilMs ? 0 : FAST;
  restsUntilMs = performance.now() + REST_MS;
  return count - origin >= lengthCounts ? 0 : count - origin >= slowCounts ? SLOW : FAST;
}

line.on('data', (data) => {
  reply = Buffer.concat([reply, data]);
  const pdu = reply.subarray(isSerial ? 1 : 7);
  if (pdu.length < (pdu[0] === 3 ? 6 : 5) + (isSerial ? 2 : 0)) return;
  const wanted = pdu[0] === 3 ? wantedAt(pdu.readInt32BE(2)) : coils;
  reply = Buffer.alloc(0);
  if (isSerial || wanted === coils) Atomics.wait(sleeper, 0, 0, PAUSE_MS);
  if (wanted === coils) read();
  else line.write(framed([15, 0, 0, 0, 2, 1, (coils = wanted)]));
});
