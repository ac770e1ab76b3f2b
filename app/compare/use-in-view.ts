import { useCallback, useState } from 'react';

/** Gives a `ref` callback, and whether its element is in the viewport. */
export function useInView(): [(element: Element | null) => (() => void) | undefined, boolean] {
  const [isInView, setIsInView] = useState(false);
  const watch = useCallback((element: Element | null) => {
    if (!element) return undefined;
    const observer = new IntersectionObserver((entries) => setIsInView(entries.at(-1)!.isIntersecting));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [watch, isInView];
}
