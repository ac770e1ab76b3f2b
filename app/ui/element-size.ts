import { useCallback, useState } from 'react';

export interface Size {
  width: number;
  height: number;
}

/** Gives a `ref` callback, and the inner size of its element, which is 0 by 0 until it is laid out. */
export function useElementSize(): [(element: Element | null) => (() => void) | undefined, Size] {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  const watch = useCallback((element: Element | null) => {
    if (!element) return undefined;
    const observer = new ResizeObserver(() =>
      setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [watch, size];
}
