import { Terminal } from 'lucide-react';
import type { ReactNode } from 'react';
import { CopyButton } from '../ui/CopyButton.tsx';

export function CommandLine({ command }: { command: string }): ReactNode {
  return (
    <div className="command-line" role="group" aria-label="Command line">
      <Terminal />
      <code>{command}</code>
      <CopyButton label="Copy the command" text={command} />
    </div>
  );
}
