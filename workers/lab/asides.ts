/** Without comment lines, or the Markdown fence that pasted data often has round it. "#N/A" and "#1" are data. */
export function withoutAsides(text: string): string {
  return text.replace(/^(#(?=\s|[a-z]{2}|$)|\/\/|```|~~~).*/gm, '');
}
