import type { Compiler } from "webpack";
import type { Disk } from "../../../model/host";

const disks = new WeakMap<Compiler, Disk>();

/** The check before a rebuild has just listed the changed bases, so the rebuild takes over its view of the disk. */
export function leaveFreshDisk(compiler: Compiler, disk: Disk | undefined): void {
  if (disk) disks.set(compiler, disk);
  else disks.delete(compiler);
}

export function takeFreshDisk(compiler: Compiler | undefined): Disk | undefined {
  const disk = compiler && disks.get(compiler);
  if (compiler) disks.delete(compiler);
  return disk;
}
