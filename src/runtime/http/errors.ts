// Whatever goes wrong with a request, its answer is `{ error }` in the language that it asked for.
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { reasonOf } from '../../model/error-words.js';
import { text, type Text } from '../../model/text.js';
import { RecordsUnavailable } from '../records/trouble.js';
import { languageOf } from './language.js';
import { Refusal } from './refusal.js';

export const MAX_BODY_BYTES = 16 * 1024;

const NOT_JSON = text('The body is not valid JSON.', 'El cuerpo no es JSON válido.');
const BAD_ADDRESS = text('This address is not valid.', 'Esta dirección no es válida.');

const PLAIN_WORDS: Partial<Record<string, Text>> = {
  FST_ERR_CTP_BODY_TOO_LARGE: text(
    `The body is over the limit of ${MAX_BODY_BYTES} bytes.`,
    `El cuerpo supera el límite de ${MAX_BODY_BYTES} bytes.`,
  ),
  FST_ERR_CTP_INVALID_MEDIA_TYPE: text(
    'Send the body as JSON, with "Content-Type: application/json".',
    'Envíe el cuerpo como JSON, con "Content-Type: application/json".',
  ),
  FST_ERR_CTP_INVALID_CONTENT_LENGTH: text(
    'The body is not UTF-8 of the length that Content-Length gives.',
    'El cuerpo no es UTF-8 de la longitud que indica Content-Length.',
  ),
  FST_ERR_CTP_EMPTY_JSON_BODY: text('The body is empty.', 'El cuerpo está vacío.'),
  FST_ERR_CTP_INVALID_JSON_BODY: NOT_JSON,
  FST_ERR_BAD_URL: BAD_ADDRESS,
  FST_ERR_MAX_PARAM_LENGTH: BAD_ADDRESS,
};

export function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  // A request whose address could not be routed has no parsed query.
  const query = { lang: /[?&]lang=(\w+)/.exec(request.url)?.[1] };
  void reply.code(error.statusCode ?? 500).send({ error: wordsOf(error)[languageOf({ query })] });
}

export function noSuchRoute({ method }: FastifyRequest): never {
  throw new Refusal(
    404,
    text(
      `There is no ${method} route at this address.`,
      `No hay ninguna ruta ${method} en esta dirección.`,
    ),
  );
}

function wordsOf(error: FastifyError): Text {
  if (error instanceof Refusal || error instanceof RecordsUnavailable) return error.words;
  return PLAIN_WORDS[error.code] ?? text(error.message, `La petición falló: ${reasonOf(error).es}`);
}
