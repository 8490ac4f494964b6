// "Can I trust this number?", for each curve of a refinement.
import { formatNumber } from "../ui/format";
import { Card } from "../ui/Page";
import { CELLS, settingLabel } from "./curves";
import type { Convergence, Vary } from "./types";

const VERDICTS: Record<Convergence["verdict"], [label: string, tone: string]> = {
  converges: ["Converges", "good"],
  settled: ["Settled", "good"],
  not_converging: ["Not yet converging", "warning"],
  too_few: ["Too few grids", ""],
};

export function Verdicts({
  verdicts,
  vary,
  result,
}: {
  verdicts: Convergence[];
  vary: Vary;
  result: string;
}) {
  return (
    <Card title={`Can I trust ${result}?`}>
      <ul class="verdicts">
        {verdicts.map(({ values, verdict, extrapolated, error, order, detail }) => {
          const setting = settingLabel(values, vary, CELLS);
          const [label, tone] = VERDICTS[verdict];
          return (
            <li key={setting}>
              <div>
                <span class={`badge ${tone}`}>{label}</span>
                {extrapolated !== null && <strong>{formatNumber(extrapolated, 5)}</strong>}
                {order !== null && <span>order {formatNumber(order, 2)}</span>}
                {error !== null && <span>finest grid off by about {formatNumber(error, 2)}</span>}
              </div>
              {setting && <code>{setting}</code>}
              <p class="muted">{detail}</p>
            </li>
          );
        })}
      </ul>
    </Card>
  );
}
