export type ThemeName = "light" | "dark";

export interface Theme {
  background: string;
  text: string;
  faintText: string;
  /** After Okabe and Ito, whose colours stay apart under colour blindness. */
  series: string[];
  /** The part of the colour ramp that shows against the background. */
  ramp: [number, number];
}

export const THEMES: Record<ThemeName, Theme> = {
  light: {
    background: "#ffffff",
    text: "#1b1f24",
    faintText: "#57606a",
    series: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"],
    ramp: [0, 0.92],
  },
  dark: {
    background: "#14181d",
    text: "#e8ecf1",
    faintText: "#a4adb8",
    series: ["#56b4e9", "#f08a3c", "#2fc79b", "#e091bd", "#f0e442", "#3f87d4", "#dddddd"],
    ramp: [0.25, 1],
  },
};

export const FONT_FAMILY = 'system-ui, "DejaVu Sans", sans-serif';
export const FONT_SIZE = 12;
