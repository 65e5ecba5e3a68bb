//! Output converters, and the documents that pkl writes wrongly without a renderer.

use std::time::Duration;

use polywire::config::{Evaluator, Loader, Module};
use serde::Deserialize;
use serde_json::{Value, json};

use super::support::each_with_its_value;
use crate::support::*;

const CONVERTED: &str = r#"
class Host { name: String }
timeout = 90.s
hosts { new Host { name = "a" } }
db { password = "x"; options { local n = 2 * 4; pool = n } }
output {
  renderer = new JsonRenderer {
    converters {
      [Duration] = (it) -> "\(it.value) seconds"
      [Host] = (it) -> it.name
      ["db.password"] = (_) -> "***"
      [Dynamic] = (it) -> if (it.hasProperty("pool")) (it) { local m = it.pool + 1; spare = m } else it
    }
  }
}"#;

fn loader(pkl: &Evaluator, module: Module) -> Loader {
    Loader::new().evaluator(pkl.clone()).module(module)
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_rendered_module_has_the_value_that_pkl_eval_prints() {
    let folder = Folder::new();
    let module = Module::file(folder.write("app.pkl", CONVERTED));
    let db = json!({"password": "***", "options": {"pool": 8, "spare": 9}});
    for (pkl, value) in each_with_its_value(folder.path(), "app.pkl") {
        assert_eq!(value, json!({"timeout": "90 seconds", "hosts": ["a"], "db": db}));
        assert_eq!(loader(&pkl, module.clone().rendered()).get::<Value>(), value);

        let part = module.clone().expression("timeout // the comment ends here");
        assert_eq!(loader(&pkl, part.clone()).get::<Duration>(), Duration::from_secs(90));
        assert_eq!(loader(&pkl, part.rendered()).get::<String>(), "90 seconds");
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn rendering_keeps_classes_and_works_in_a_project_that_allows_little() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Retry {
        After { delay: Duration },
    }
    let folder = Folder::new();
    let allowed = r#"allowedModules { "file:"; "pkl:base" }; allowedResources { "prop:" }"#;
    folder
        .write("PklProject", format!("amends \"pkl:Project\"\nevaluatorSettings {{ {allowed} }}"));
    let source = "class After { delay = 1.s }\noutput { value = new After {} }";
    let module = Module::file(folder.write("app.pkl", source)).rendered();
    for pkl in each_pkl() {
        let retry = loader(&pkl, module.clone()).get::<Retry>();
        assert_eq!(retry, Retry::After { delay: Duration::from_secs(1) });
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC"]
fn a_render_directive_is_refused_by_name() {
    let converter = r#"[Int] = (_) -> new RenderDirective { text = "1" }"#;
    let converted = format!("a = 5\noutput {{ renderer {{ converters {{ {converter} }} }} }}");
    for module in [
        Module::text(converted).rendered(),
        Module::text(r#"a = new RenderDirective { text = "!Ref x" }"#),
    ] {
        let message = loader(&current_pkl(), module).refusal::<Value>();
        assert_mentions(&message, &["A RenderDirective is text"]);
    }
}

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn a_block_with_a_computed_local_loads_from_pkl_0_30() {
    let source = r#"
      db { local n = trace(2 * 4); pool = n; replicas { local m = n + 1; m; m } }
      port = 80
      output { renderer { converters { [Int] = (_) -> 0 } } }"#;
    let [current, old] = each_pkl();
    let (sender, traces) = std::sync::mpsc::channel();
    let current = current.on_log(move |log| sender.send(log.message.to_owned()).unwrap());
    let expected = json!({"db": {"pool": 8, "replicas": [9, 9]}, "port": 80});
    assert_eq!(pkl_text(&current, source).get::<Value>(), expected);
    assert_eq!(Vec::from_iter(traces.try_iter()), ["2 * 4 = 8"]);
    assert_mentions(&pkl_text(&old, source).refusal::<Value>(), &["Upgrade pkl"]);
}
