import { get } from "../api/client";
import { useLoad } from "../api/resource";
import { asText, flatten, type Spec } from "../spec/json";
import { Card, Pending, Scroller } from "../ui/Page";

/** Each path at which the specs do not all agree, with the value in each. */
export function differences(specs: Spec[]): [path: string, values: string[]][] {
  const flat = specs.map((spec) => new Map(flatten(spec)));
  const paths = new Set(flat.flatMap((values) => [...values.keys()]));
  return [...paths]
    .map((path): [string, string[]] => [path, flat.map((values) => asText(values.get(path)))])
    .filter(([, values]) => new Set(values).size > 1);
}

export function SpecDifferences({ ids }: { ids: number[] }) {
  const { data, error } = useLoad(ids.join(), async (signal) => {
    const specs = await Promise.all(ids.map((id) => get<Spec>(`/jobs/${id}/spec`, signal)));
    return { ids, rows: differences(specs) };
  });
  return (
    <Card title="How the specs differ">
      {!data && <Pending error={error} />}
      {data?.rows.length === 0 && <p class="padded muted">They are the same in every field.</p>}
      {!!data?.rows.length && (
        <Scroller title="Differences">
          <table class="differences">
            <thead>
              <tr>
                <th>Field</th>
                {data.ids.map((id) => (
                  <th key={id}>#{id}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {data.rows.map(([path, values]) => (
                <tr key={path}>
                  <th scope="row">
                    <code>{path}</code>
                  </th>
                  {values.map((value, index) => (
                    <td key={data.ids[index]} class={value === values[0] ? undefined : "changed"}>
                      {value || "–"}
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
