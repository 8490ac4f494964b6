import { get } from "../api/client";
import { type Resource, useLoad } from "../api/resource";
import { asText, flatten, type Spec } from "../spec/json";
import { Card, Pending, Scroller } from "../ui/Page";
import { TableHead } from "../ui/TableHead";

export interface Differences {
  ids: number[];
  /** Each path at which the specs do not all agree, with its value in each. */
  rows: [path: string, values: string[]][];
}

export function useDifferences(ids: number[]): Resource<Differences> {
  return useLoad(ids.join(), async (signal) => {
    const specs = await Promise.all(ids.map((id) => get<Spec>(`/jobs/${id}/spec`, signal)));
    const flat = specs.map(
      (spec) => new Map(flatten(spec).filter(([, value]) => asText(value) !== "[]")),
    );
    const rows = [...new Set(flat.flatMap((values) => [...values.keys()]))]
      .map((path): Differences["rows"][0] => [path, flat.map((values) => asText(values.get(path)))])
      .filter(([, values]) => new Set(values).size > 1);
    return { ids, rows };
  });
}

/** A job by its number and, where one or two values set the jobs apart, by those. */
export function labelOf(id: number, { ids, rows }: Differences = { ids: [], rows: [] }): string {
  const telling = rows.filter(([path]) => !["name", "description", "tags"].includes(path));
  const values = telling.map(
    ([path, all]) => `${path.split(".").at(-1)} ${all[ids.indexOf(id)] || "–"}`,
  );
  return values.length === 1 || values.length === 2 ? `#${id} (${values.join(", ")})` : `#${id}`;
}

export function SpecDifferences({ data, error }: Resource<Differences>) {
  return (
    <Card title="How the specs differ">
      {!data && <Pending error={error} />}
      {data?.rows.length === 0 && <p class="padded muted">They are the same in every field.</p>}
      {!!data?.rows.length && (
        <Scroller title="Differences">
          <table class="differences">
            <TableHead names={["Field", ...data.ids.map((id) => `#${id}`)]} />
            <tbody>
              {data.rows.map(([path, values]) => (
                <tr key={path}>
                  <th scope="row">
                    <code>{path}</code>
                  </th>
                  {values.map((value, index) => (
                    <td key={data.ids[index]} class={value === values[0] ? undefined : "changed"}>
                      <div class="two-lines" title={value}>
                        {value || "–"}
                      </div>
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </Scroller>
      )}
    </Card>
  );
}
