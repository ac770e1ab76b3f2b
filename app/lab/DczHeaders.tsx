import type { ReactNode } from 'react';
import { CopyButton } from '../ui/CopyButton.tsx';
import { Panel } from './results.tsx';

/** RFC 9842 §2. The name is percent-encoded, so that nothing in it is read as a pattern or ends the string. */
export function DczHeaders({ oldHash, newName }: { oldHash: string; newName: string }): ReactNode {
  const path = encodeURIComponent(newName).replace(/[()*]/g, (sign) => `\\\\${sign}`);
  const messages = {
    'Serve the old file with': [`Use-As-Dictionary: match="/${path}"`, 'Cache-Control: max-age=2592000'],
    'A browser that has it then asks with': [
      'Accept-Encoding: gzip, br, zstd, dcb, dcz',
      `Available-Dictionary: :${oldHash}:`,
    ],
    'If that hash matches, serve this file with': [
      'Content-Encoding: dcz',
      'Vary: Accept-Encoding, Available-Dictionary',
    ],
  };
  return (
    <Panel
      title="Headers that serve it"
      wide
      note="Set match to the new file’s path on your site; * stands for any text. Browsers use dcz only over HTTPS or from the loopback address."
    >
      <div className="lab-padded stack">
        {Object.entries(messages).map(([label, lines]) => (
          <div key={label}>
            <span className="help">{label}</span>
            <div className="command-line">
              <code>{lines.join('\n')}</code>
              <CopyButton label={`Copy: ${label}`} text={lines.join('\n')} />
            </div>
          </div>
        ))}
      </div>
    </Panel>
  );
}
