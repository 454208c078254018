import { createContext } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";

export type ThemeName = "light" | "dark";

export const ThemeContext = createContext<ThemeName>("light");

export function useMedia(query: string): boolean {
  const [matches, setMatches] = useState(() => matchMedia(query).matches);
  useEffect(() => {
    const media = matchMedia(query);
    const follow = (): void => setMatches(media.matches);
    media.addEventListener("change", follow);
    return () => media.removeEventListener("change", follow);
  }, [query]);
  return matches;
}

/** The device's theme, until the user chooses the other. */
export function useThemeChoice(): [ThemeName, (theme: ThemeName) => void] {
  const device = useMedia("(prefers-color-scheme: dark)") ? "dark" : "light";
  const [chosen, choose] = useState<ThemeName>();
  useLayoutEffect(() => {
    if (chosen) document.documentElement.dataset.theme = chosen;
  }, [chosen]);
  return [chosen ?? device, choose];
}
