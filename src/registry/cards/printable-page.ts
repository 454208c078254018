import type { PrintedCard } from "../records/card-maker.js";
import { type QrCode, qrSvg } from "./qr-code.js";

const STYLE = `
body { margin: 0; padding: 8mm 4mm; background: #fff; color: #132135; font: 11pt/1.45 system-ui, sans-serif; }
main { display: flex; flex-wrap: wrap; gap: 4mm 8mm; max-width: 170mm; margin: auto; padding: 6mm; border: 1px solid #b4bfce; border-radius: 4mm; }
section { flex: 1 1 70mm; overflow-wrap: anywhere; }
h1 { margin: 1mm 0; font-size: 19pt; line-height: 1.2; }
p { margin: 0; }
table { width: 100%; margin: 5mm 0; border-collapse: collapse; }
th, td { padding: 1.2mm 2mm 1.2mm 0; border-bottom: 1px solid #dfe4ec; text-align: left; }
td:first-child { white-space: nowrap; }
svg { width: 76mm; max-width: 100%; margin: auto; }
.small, th { color: #526176; font-size: 9pt; }
footer { flex-basis: 100%; }`;

const escape = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** A page that needs no other file, and runs no script. */
export function printablePage(card: PrintedCard, code: QrCode): string {
  const { holder, issuer, doses, starts, expires } = card;
  const rows = doses.map(({ date, vaccine, lot }) =>
    [date, vaccine, lot].map((cell) => `<td>${escape(cell)}</td>`).join(""),
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Vaccination card</title>
<style>${STYLE}</style>
<main>
<section>
<p class="small">Vaccination card</p>
<h1><bdi>${escape(holder.name)}</bdi></h1>
<p>Born ${escape(holder.birth_date)}</p>
<table>
<tr><th>Date</th><th>Vaccine</th><th>Lot</th></tr>
${rows.map((row) => `<tr>${row}</tr>`).join("\n")}
</table>
<p>Issued by <bdi>${escape(issuer.name)}</bdi></p>
<p class="small">${escape(issuer.url)}</p>
<p class="small">Starts ${starts.slice(0, 10)}, expires ${expires.slice(0, 10)}</p>
</section>
${qrSvg(code)}
<footer class="small">This is a SMART Health Card. Show it with an identity document. Anyone who scans
the code can read what is printed here. Whether it is accepted also depends on the dates of the doses.</footer>
</main>
</html>
`;
}
