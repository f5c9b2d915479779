/* The parts of Less's plugin API that we use. They are spelled out so that our types need no Less installed. */

export interface LoadedFile {
  filename: string;
  contents: string;
}

export interface LoadOptions {
  mime?: string;
  syncImport?: boolean;
}

type Arguments = [filename: string, folder: string, options: LoadOptions, environment: unknown];

export interface FileManager {
  supports(...args: Arguments): boolean;
  supportsSync(...args: Arguments): boolean;
  loadFile(
    ...args: [...Arguments, done?: (error: unknown, file?: LoadedFile) => void]
  ): Promise<LoadedFile> | undefined;
  getPath(filename: string): string;
}

export interface Less {
  FileManager: new () => FileManager;
  /** Belongs to the compile that is starting when a plugin's `install()` is called. */
  importManager: { rootFilename: string };
  environment: { fileManagers: FileManager[] };
}

export interface PluginManager {
  addFileManager(manager: FileManager): void;
  getFileManagers(): FileManager[];
}

export interface LessPlugin {
  install(less: Less, plugins: PluginManager): void;
}
