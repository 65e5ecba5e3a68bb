//! `polywire convert`.

use polywire::Format;

use crate::args::{Convert, Profile};
use crate::conversion::Conversion;
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::kind::{self, Kind};
use crate::output::Output;
use crate::settings::Settings;
use crate::sizes::Sizes;
use crate::{k, stream};

pub fn run(args: &Convert, settings: &Settings) -> Outcome<()> {
    if args.to.is_none() && args.output.as_deref().is_some_and(kind::is_dehydrated) {
        return Err(Failure::Usage(
            "a .dehydrated.sksl file is a C array, which convert does not write; \
             give --to sksl-binary, or --to sksl for source"
                .to_owned(),
        ));
    }
    let to = args
        .to
        .or_else(|| Kind::of_path(args.output.as_ref()?))
        .unwrap_or(Kind::Data(Format::Json));
    if args.profile.is_some() && !to.is_kpv2() {
        return Err(Failure::Usage(format!("--profile is for writing kpv2, not {to}")));
    }
    if args.pattern.is_some() && !to.is_kpv2() {
        return Err(Failure::Usage(format!("--pattern is for writing kpv2, not {to}")));
    }
    if args.sksl_version.is_some() && to != Kind::SkslBinary {
        return Err(Failure::Usage(format!("--sksl-version is for writing sksl-binary, not {to}")));
    }
    let input = Input::new(args.file.as_deref());
    let is_stream = args.stream || input.is_json_lines(settings);
    // Pkl source is never told by its content.
    if input.named_kind(settings) != Some(Kind::PklSource)
        && let Some(misuse) = args.selection.misuse()
    {
        return Err(Failure::Usage(misuse));
    }
    let is_lines = is_stream || args.output.as_deref().is_some_and(kind::is_json_lines);
    // preszr is for programs, and is written as its own library writes it.
    let pretty = args.pretty || !(args.compact || is_lines || to == Kind::Data(Format::Preszr));
    let settings = settings.clone().for_writing(pretty, args.profile);
    let pattern = args.pattern.as_deref().map(k::pattern).transpose()?;
    let sizes = Sizes::default();
    let conversion = Conversion { args, input, settings, to, is_stream, pattern, sizes };

    let mut output = Output::open(args.output.as_deref(), to)?;
    if is_stream {
        stream::convert(&conversion, &mut output)?;
    } else {
        let (_, content) = conversion.input.read(&conversion.settings)?;
        let converted = conversion.convert(&content);
        output.write(&converted.map_err(|error| conversion.input.failure_of(&content, error))?)?;
    }
    output.finish()?;

    let Conversion { input, sizes, pattern, .. } = conversion;
    sizes.warn_if_over_the_limit(&input.name);
    let is_k_profile = pattern.is_none() && !matches!(args.profile, Some(Profile::Compact));
    if to == Kind::Data(Format::Kpv2) && is_k_profile {
        sizes.warn_of_growth_in_k_profile(&input.name);
    }
    Ok(())
}
