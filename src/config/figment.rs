//! A [`Loader`] as a provider for figment.

use ::figment::value::{Dict, Map};
use ::figment::{Error, Metadata, Profile, Provider};

use super::loader::Loader;

/// Gives the merged layers to figment's default profile. Null Pkl properties are left out.
///
/// ```
/// let file = polywire::config::Loader::new().document("app.stom", "{ port: 8080 }");
/// let port: u16 = figment::Figment::from(file).extract_inner("port")?;
/// assert_eq!(port, 8080);
/// # Ok::<(), figment::Error>(())
/// ```
impl Provider for Loader {
    fn metadata(&self) -> Metadata {
        let mut files = self.sources.iter().filter_map(|source| source.path());
        match (files.next(), self.sources.len()) {
            // With a file as the source, figment resolves relative paths against it.
            (Some(file), 1) => Metadata::from("polywire file", file),
            _ => Metadata::named(self.names().join(", ")),
        }
    }

    fn data(&self) -> Result<Map<Profile, Dict>, Error> {
        let values = self.load_without_unset().map_err(|error| error.to_string())?;
        Ok(Profile::Default.collect(values))
    }
}
