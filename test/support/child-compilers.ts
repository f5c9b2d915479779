import HtmlWebpackPlugin from "html-webpack-plugin";
import webpack from "webpack";

export const html = () => new HtmlWebpackPlugin({ template: "./page.js", inject: false, minify: false });

/** Builds `child.js` in a child compiler of each compilation, as plugins for service workers do. */
export const childCompiler = (compiler: webpack.Compiler) =>
  compiler.hooks.make.tapAsync("child", (compilation, done) => {
    const entry = new webpack.EntryPlugin(compiler.context, "./child.js", "child");
    compilation.createChildCompiler("child", { filename: "child.js" }, [entry]).runAsChild((error) => done(error));
  });
