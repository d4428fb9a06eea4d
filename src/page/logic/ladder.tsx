import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { LogicStatus } from '../../runtime/api/index.js';
import { idOf, type Ladder, type Network } from '../../logic/ladder/syntax.js';
import { useFollow } from '../grafcet/follow.js';
import { Tick } from '../parts.js';
import { language, number, t } from '../words.js';
import { networkThatCameOn } from './active-network.js';
import { LiveNetwork } from './network.js';
import { searchOf } from './search.js';

interface LadderProps {
  readonly ladder: Ladder;
  /** Undefined while they are not known. No power is shown then. */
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
  const box = useFollow(place, '[aria-current=true]:not([hidden])');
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
              // Every match that is counted is shown.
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
        <Tick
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
      <Tick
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

/** The one whose coil last came on. At first, any that is on counts. */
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
