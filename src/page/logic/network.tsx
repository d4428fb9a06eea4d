import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LogicStatus } from '../../runtime/api/index.js';
import { layOut } from '../../logic/ladder/drawing/layout.js';
import { runAddress, watchedIn } from '../../logic/ladder/drawing/power.js';
import { drawNetwork } from '../../logic/ladder/drawing/svg.js';
import type { Block, Ladder, Network } from '../../logic/ladder/syntax.js';
import { language } from '../words.js';

interface NetworkProps {
  readonly ladder: Ladder;
  readonly block: Block;
  readonly network: Network;
  readonly values: LogicStatus['values'] | undefined;
  readonly onlyPowered: boolean;
  readonly isFound: boolean;
  readonly isActive: boolean;
}

export function LiveNetwork(props: NetworkProps): JSX.Element {
  const { ladder, block, network, values, onlyPowered, isFound, isActive } = props;
  const run = useMemo(() => runAddress(block, network), [network]);
  const addresses = useMemo(() => [run, ...watchedIn([network]).keys()], [network]);
  const { svg, isPowered } = useMemo(() => {
    const valueOf = values && ((address: string): number => values[address] ?? 0);
    const layout = layOut(network, ladder.symbols, valueOf, values?.[run] !== 0);
    return {
      // The comment goes outside the drawing, where it can wrap to the screen's width.
      svg: drawNetwork({ ...network, comment: '' }, layout, language),
      isPowered:
        layout.kind === 'rungs' && layout.elements.some(({ kind, on }) => on && kind !== 'contact'),
    };
  }, [network, language, addresses.map((address) => values?.[address]).join()]);

  return (
    <div
      class="network"
      data-powered={isPowered}
      aria-current={isActive}
      hidden={!isFound || (onlyPowered && !isPowered)}
    >
      {/* drawNetwork escapes every word of the program. */}
      <div dangerouslySetInnerHTML={{ __html: svg }} />
      {network.comment && <p class="soft">{network.comment}</p>}
    </div>
  );
}
