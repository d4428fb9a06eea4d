import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { layOut } from '../../logic/ladder/drawing/layout.js';
import { runAddress, watchedIn } from '../../logic/ladder/drawing/power.js';
import { drawNetwork } from '../../logic/ladder/drawing/svg.js';
import { idOf, type Block, type Ladder, type Network } from '../../logic/ladder/syntax.js';
import type { LogicStatus } from '../../runtime/api/index.js';
import { useAutoScroll } from '../auto-scroll.js';
import { Checkbox } from '../widgets.js';
import { language, number, t } from '../words.js';
import { networkThatCameOn, searchOf } from './find-networks.js';

interface LadderProps {
  readonly ladder: Ladder;
  /** Undefined while the values are unknown. No power flow is shown then. */
  readonly values: LogicStatus['values'] | undefined;
}

export function LiveLadder({ ladder, values }: LadderProps): JSX.Element {
  const [wanted, setWanted] = useState('');
  const [follows, setFollows] = useState(true);
  const [onlyPowered, setOnlyPowered] = useState(false);
  const isSearching = wanted.trim() !== '';
  const search = useMemo(() => searchOf(ladder), [ladder]);
  const found = useMemo(() => search(wanted), [search, wanted]);
  const all = useMemo(() => ladder.blocks.flatMap(({ networks }) => networks), [ladder]);
  const active = useActiveNetwork({ ladder, values });
  const place =
    follows && !isSearching && active ? [all.indexOf(active), onlyPowered].join() : undefined;
  const box = useAutoScroll(place, '[aria-current=true]:not([hidden])');
  useEffect(() => {
    if (isSearching) box.current?.scrollTo(0, 0);
  }, [wanted]);

  const blocks = useMemo(
    () =>
      ladder.blocks.map((block) => (
        <div
          key={idOf(block)}
          hidden={isSearching && !block.networks.some((one) => found.has(one))}
        >
          <h3>{block.name}</h3>
          {block.networks.map((network, index) => (
            <LiveNetwork
              key={index}
              {...{ ladder, block, network, values }}
              // A search overrides this filter, so that every match that is counted is also shown.
              onlyPowered={onlyPowered && !isSearching}
              isFound={found.has(network)}
              isActive={network === active}
            />
          ))}
        </div>
      )),
    [ladder, values, onlyPowered, found, active, language],
  );
  const [some, total] = [number(found.size), number(all.length)];

  return (
    <>
      <div class="row ladder-tools">
        <input
          type="search"
          aria-label={t('Search the ladder', 'Buscar en la escalera')}
          placeholder={t('Search', 'Buscar')}
          value={wanted}
          onInput={({ currentTarget }) => setWanted(currentTarget.value)}
        />
        <p role="status">
          {isSearching && t(`Matches: ${some} of ${total}`, `Coinciden: ${some} de ${total}`)}
        </p>
        <Checkbox
          label={t('Follow the active network', 'Seguir el segmento activo')}
          isOn={follows}
          onChange={setFollows}
        />
      </div>
      <div
        class="networks"
        ref={box}
        role="region"
        tabIndex={0}
        aria-label={t(
          'Networks. Thick lines carry power.',
          'Segmentos. El trazo grueso lleva tensión.',
        )}
      >
        {blocks}
      </div>
      <Checkbox
        label={t(
          'Only networks with a coil or box on',
          'Solo segmentos con bobina o bloque activo',
        )}
        isOn={onlyPowered}
        onChange={setOnlyPowered}
      />
    </>
  );
}

/** Returns the network whose coil last came on. At first, any coil that is on counts. */
function useActiveNetwork({ ladder, values }: LadderProps): Network | undefined {
  const [active, setActive] = useState<Network>();
  const before = useRef<LogicStatus['values']>({});
  useEffect(() => {
    before.current = {};
    setActive(undefined);
  }, [ladder]);
  useEffect(() => {
    if (!values) return;
    const network = networkThatCameOn(ladder, before.current, values);
    before.current = values;
    if (network) setActive(network);
  }, [ladder, values]);
  return active;
}

interface NetworkProps extends LadderProps {
  readonly block: Block;
  readonly network: Network;
  readonly onlyPowered: boolean;
  readonly isFound: boolean;
  readonly isActive: boolean;
}

function LiveNetwork(props: NetworkProps): JSX.Element {
  const { ladder, block, network, values, onlyPowered, isFound, isActive } = props;
  const run = runAddress(block, network);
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
