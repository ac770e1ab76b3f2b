import { memo, useEffect, useRef, useState } from 'react';
import { Select } from '../ui/controls.tsx';
import { formatBytes } from '../ui/numbers.ts';
import { Segmented } from '../ui/Segmented.tsx';
import {
  decodeText,
  decodeUnicode,
  hexDump,
  LEGACY_ENCODINGS,
  looksLikeText,
} from '../../workers/reading/plain-text.ts';

export const PREVIEW_BYTES = 4096;
const WIDE_HEX_PIXELS = 540;
const ENCODINGS = LEGACY_ENCODINGS.map((value) => ({ value, label: value }));
const VIEWS = [
  { value: 'text', label: 'Text' },
  { value: 'hex', label: 'Hex' },
] as const;

interface PreviewProps {
  title: string;
  blob: Blob | undefined;
  /** For a `blob` that is only the start of its file. */
  totalBytes?: number;
}

/** The start of a file, as text if it looks like text and otherwise as hex. */
export const Preview = memo(function Preview({ title, blob, totalBytes }: PreviewProps) {
  const element = useRef<HTMLElement>(null);
  const [head, setHead] = useState<{ bytes: Uint8Array; totalBytes: number; bytesPerRow: number }>();
  const [chosenView, setView] = useState<'text' | 'hex'>();
  const [legacy, setLegacy] = useState(LEGACY_ENCODINGS[0]);
  useEffect(() => {
    let isCurrent = true;
    blob
      ?.slice(0, PREVIEW_BYTES)
      .arrayBuffer()
      .then(
        (buffer) => {
          const bytesPerRow = (element.current?.clientWidth ?? 0) >= WIDE_HEX_PIXELS ? 16 : 8;
          if (isCurrent)
            setHead({ bytes: new Uint8Array(buffer), totalBytes: totalBytes ?? blob.size, bytesPerRow });
        },
        () => isCurrent && setHead(undefined),
      );
    return () => {
      isCurrent = false;
    };
  }, [blob, totalBytes]);

  const shown = blob && head;
  const isCut = !!shown && shown.totalBytes > PREVIEW_BYTES;
  const text = shown ? decodeText(shown.bytes, isCut, legacy) : '';
  const view = chosenView ?? (looksLikeText(text) ? 'text' : 'hex');
  return (
    <section ref={element} className="card preview" aria-label={title}>
      <div className="card-heading">
        <h3 className="eyebrow grow">{title}</h3>
        {shown && view === 'text' && decodeUnicode(shown.bytes, isCut) === undefined && (
          <Select aria-label="Encoding" choices={ENCODINGS} value={legacy} onChange={setLegacy} />
        )}
        <Segmented label="View" value={view} choices={VIEWS} onChange={setView} />
      </div>
      <pre tabIndex={0} data-view={view}>
        {shown && view === 'hex' ? hexDump(shown.bytes, shown.bytesPerRow) : text}
      </pre>
      <p className="help">
        {shown
          ? `${isCut ? `First ${formatBytes(PREVIEW_BYTES)} of` : 'All'} ${formatBytes(shown.totalBytes)}`
          : 'Nothing to show'}
      </p>
    </section>
  );
});
