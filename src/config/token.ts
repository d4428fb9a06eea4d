import { BlockList, isIP } from 'node:net';
import { UserError } from '../model/user-error.js';
import type { HttpConfig } from './config.js';
import { readTextFile } from './files/text-file.js';

const TOKEN = /^[!-~]{16,256}$/;

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/** The token for HTTP, or null where none is needed. No message here ever quotes it. */
export function tokenOf(http: HttpConfig, environment: NodeJS.ProcessEnv): string | null {
  const { host, tokenFile, protectReads } = http;
  const token = (
    environment.CUTPRESS_TOKEN ??
    (tokenFile && readTextFile(tokenFile)) ??
    http.token
  )?.trim();
  const how =
    'Set CUTPRESS_TOKEN, http.tokenFile or http.token; "openssl rand -hex 16" makes a good one.';
  if (token === undefined) {
    const isLocal =
      host === 'localhost' || LOOPBACK.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
    if (!isLocal)
      throw new UserError(
        `http.host ${host} can be reached from other computers, so it needs a token. ${how}`,
      );
    if (protectReads) throw new UserError(`http.protectReads needs a token. ${how}`);
    return null;
  }
  if (TOKEN.test(token)) return token;
  throw new UserError(`The token must be 16 to 256 ASCII characters, with no spaces. ${how}`);
}
