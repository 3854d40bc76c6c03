import { toHex, type ByteView, type ViewNode } from '@meterhead/dlms';
import { useEffect, useRef, useState, type MouseEvent, type ReactNode } from 'react';
import { counted } from '../elements/text';
import { FieldTree } from './field-tree';

/** A long view shows this many bytes around the chosen field. */
const WINDOW = 2048;

function innermostAt(nodes: readonly ViewNode[], offset: number): ViewNode | undefined {
  const node = nodes.find(({ start, end }) => start <= offset && offset < end);
  return node && (innermostAt(node.children, offset) ?? node);
}

/** One layer: its fields beside its bytes. Choosing in one marks the other. */
export function Layer({ view, open }: { view: ByteView; open: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(open);
  const [chosen, choose] = useState<ViewNode>();
  return (
    <details
      className="layer"
      open={isOpen}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>
        <b>{view.title}</b> <span className="dimmed">{counted(view.bytes.length, 'byte')}</span>
      </summary>
      {isOpen && (
        <div className="layer-panes mono">
          <div className="field-tree">
            <FieldTree nodes={view.nodes} chosen={chosen} choose={choose} />
          </div>
          <Bytes
            bytes={view.bytes}
            chosen={chosen}
            chooseAt={(offset) => choose(innermostAt(view.nodes, offset))}
          />
        </div>
      )}
    </details>
  );
}

function Bytes({
  bytes,
  chosen,
  chooseAt,
}: {
  bytes: Uint8Array;
  chosen?: ViewNode;
  chooseAt: (offset: number) => void;
}): ReactNode {
  const pane = useRef<HTMLDivElement>(null);
  useEffect(() => {
    pane.current?.querySelector('mark')?.scrollIntoView({ block: 'nearest' });
  }, [chosen]);

  const { start = 0, end = 0 } = chosen ?? {};
  const first = Math.floor(start / (WINDOW / 2)) * (WINDOW / 2);
  const from = bytes.length <= WINDOW ? 0 : first;
  const shown = toHex(bytes.subarray(from, from + WINDOW)).match(/../g) ?? [];

  function onClick({ target }: MouseEvent): void {
    const offset = target instanceof HTMLElement ? target.dataset.offset : undefined;
    if (offset !== undefined) chooseAt(Number(offset));
  }

  return (
    <div
      ref={pane}
      className="bytes"
      role="group"
      aria-label="Bytes"
      tabIndex={0}
      onClick={onClick}
    >
      {from > 0 && '… '}
      {shown.map((hex, index) => {
        const offset = from + index;
        const Tag = start <= offset && offset < end ? 'mark' : 'span';
        return <Tag key={offset} data-offset={offset}>{`${hex} `}</Tag>;
      })}
      {from + WINDOW < bytes.length && '…'}
    </div>
  );
}
