import { spawnSync } from "node:child_process";
import { describeNode } from "../support/node-cases";
import { createProject } from "../support/project";

describe.each([22, 24])("under Node %i", (version) => {
  const folder = createProject().path("node");
  const given = process.env[`NODE_${version}`];
  beforeAll(() => {
    if (given) return;
    const source = ["--override-channels", "--channel", "conda-forge", `nodejs=${version}`];
    const { status, stderr } = spawnSync("micromamba", ["create", "--yes", "--quiet", "--prefix", folder, ...source]);
    if (status !== 0)
      throw new Error(`This needs micromamba on the PATH, or a binary in NODE_${version}.\n${stderr ?? ""}`);
  }, 600_000);

  describeNode(() => given ?? `${folder}/bin/node`, { isRecent: true });
});
