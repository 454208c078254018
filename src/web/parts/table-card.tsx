import type { VNode } from "preact";
import type { Table } from "../../report/report.js";

export function TableCard({ table }: { table: Table }): VNode {
  const { title, columns, rows, note } = table;
  const labels = columns.map(({ label, align }) => (
    <th scope="col" class={align}>
      {label}
    </th>
  ));
  return (
    <section class={columns.length > 4 ? "card stack-tight wide" : "card stack-tight"}>
      <h2>{title}</h2>
      <div class="scroll" tabindex={0} role="group" aria-label={title}>
        <table>
          <thead>
            <tr>{labels}</tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr>
                {columns.map(({ align }, index) => (
                  <td class={align}>{row[index]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {note && <p class="small muted">{note}</p>}
    </section>
  );
}
