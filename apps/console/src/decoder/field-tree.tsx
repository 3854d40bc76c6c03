import { describeObis } from '@meterhead/cosem';
import { obisFromBytes, type ViewNode } from '@meterhead/dlms';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { count } from '../elements/text';

const FIELDS_AT_A_TIME = 100;
/** A longer list starts with its items folded. */
const MAX_UNFOLDED = 20;
const MAX_TEXT = 96;
const OBIS_SIZE = 6;

interface Choice {
  readonly chosen?: ViewNode;
  readonly choose: (node: ViewNode) => void;
}

const holds = (node: ViewNode, inner?: ViewNode): boolean =>
  inner !== undefined && node.start <= inner.start && inner.end <= node.end;

function meaningOf({ name, text, octets }: ViewNode): string {
  if (name === 'obis') return describeObis(text).name;
  if (!octets || octets.length > MAX_TEXT) return '';
  const characters = String.fromCharCode(...octets);
  if (/^[ -~]+$/.test(characters)) return `“${characters}”`;
  return octets.length === OBIS_SIZE ? describeObis(obisFromBytes(octets)).name : '';
}

export function FieldTree({
  nodes,
  ...choice
}: Choice & { nodes: readonly ViewNode[] }): ReactNode {
  const [asked, setAsked] = useState(FIELDS_AT_A_TIME);
  const shown = Math.max(asked, nodes.findIndex((node) => holds(node, choice.chosen)) + 1);
  return (
    <ul>
      {nodes.slice(0, shown).map((node, index) => (
        <Field key={index} node={node} unfolded={nodes.length <= MAX_UNFOLDED} {...choice} />
      ))}
      {nodes.length > shown && (
        <li>
          <button type="button" onClick={() => setAsked(shown + FIELDS_AT_A_TIME)}>
            {count(nodes.length - shown)} more…
          </button>
        </li>
      )}
    </ul>
  );
}

function Field({
  node,
  unfolded,
  ...choice
}: Choice & { node: ViewNode; unfolded: boolean }): ReactNode {
  const [wanted, setWanted] = useState(unfolded);
  const isChosen = node === choice.chosen;
  const isOpen = wanted || (!isChosen && holds(node, choice.chosen));
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isChosen) button.current?.scrollIntoView({ block: 'nearest' });
  }, [isChosen]);

  const isBranch = node.children.length > 0;
  const Chevron = isOpen ? ChevronDown : ChevronRight;
  function onClick(): void {
    if (isBranch && (isChosen || !isOpen)) setWanted(!isOpen);
    choice.choose(node);
  }
  return (
    <li>
      <button
        ref={button}
        type="button"
        aria-current={isChosen}
        aria-expanded={isBranch ? isOpen : undefined}
        onClick={onClick}
      >
        <Chevron size={13} visibility={isBranch ? 'visible' : 'hidden'} />
        <b>{node.name}</b>
        <span>{node.text.length > MAX_TEXT ? `${node.text.slice(0, MAX_TEXT)}…` : node.text}</span>
        <span className="dimmed">{meaningOf(node)}</span>
      </button>
      {isBranch && isOpen && <FieldTree nodes={node.children} {...choice} />}
    </li>
  );
}
