import { Fragment, type JSX } from 'preact';
import type { Condition } from '../../model/condition.js';
import type { Grafcet } from '../../model/grafcet.js';
import { say, t } from '../words.js';

interface FormulaProps {
  readonly of: Condition;
  readonly terms: Grafcet['terms'];
  /** It stands beside others in an "and". */
  readonly isFactor?: boolean;
}

/** In a GRAFCET's own notation: a dot for and, a plus for or, and a bar for not. */
export function Formula({ of, terms, isFactor = false }: FormulaProps): JSX.Element {
  if (typeof of === 'boolean') return <>{Number(of)}</>;
  if (typeof of === 'string')
    return of.startsWith('#') ? <i>{say(terms[of]?.label)}</i> : <>{of}</>;
  if ('not' in of) {
    if (typeof of.not === 'object' && 'not' in of.not)
      return <Formula of={of.not.not} terms={terms} isFactor={isFactor} />;
    return (
      <span class="negated">
        <span class="spoken">{t('not ', 'no ')}</span>
        {typeof of.not === 'object' ? (
          <>
            (<Formula of={of.not} terms={terms} />)
          </>
        ) : (
          <Formula of={of.not} terms={terms} />
        )}
      </span>
    );
  }
  const isAnd = of.join === 'and';
  const parts = of.of.map((part, at) => (
    <Fragment key={at}>
      {at > 0 && (isAnd ? ' · ' : ' + ')}
      <Formula of={part} terms={terms} isFactor={isAnd} />
    </Fragment>
  ));
  return isFactor && !isAnd ? <>({parts})</> : <>{parts}</>;
}
