//! The bytes of an index of any kind.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use sufflet::{Info, Kind, MappedFile, MatrixIndex, SparseIndex, TextIndex};

use crate::errors::{Result, reserve};

#[derive(Debug)]
enum Storage {
    Owned(Vec<u8>),
    Mapped(MappedFile),
}

/// Bytes whose header has been checked, shared by every object that reads them.
#[pyclass(frozen)]
#[derive(Clone, Debug)]
pub struct File(Arc<Storage>);

impl AsRef<[u8]> for File {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        match &*self.0 {
            Storage::Owned(bytes) => bytes,
            Storage::Mapped(file) => file.as_ref(),
        }
    }
}

impl From<Vec<u8>> for File {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Arc::new(Storage::Owned(bytes)))
    }
}

impl File {
    pub fn info(&self) -> Result<Info<'_>> {
        Ok(Info::read(self.as_ref())?)
    }
}

#[pymethods]
impl File {
    #[new]
    fn new(data: &[u8]) -> Result<Self> {
        Info::read(data)?;
        let mut bytes = Vec::new();
        reserve(&mut bytes, data.len())?;
        bytes.extend_from_slice(data);
        Ok(bytes.into())
    }

    #[staticmethod]
    fn map(path: PathBuf) -> Result<Self> {
        let file = MappedFile::open(path)?;
        Info::read(file.as_ref())?;
        Ok(Self(Arc::new(Storage::Mapped(file))))
    }

    /// The kind, the number of symbols and the number of documents.
    fn header(&self) -> Result<(String, usize, usize)> {
        let info = self.info()?;
        Ok((info.kind().to_string(), info.len(), info.document_count()))
    }

    fn size(&self) -> usize {
        self.as_ref().len()
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        PyBytes::new_with(py, self.size(), |bytes| {
            bytes.copy_from_slice(self.as_ref());
            Ok(())
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        let (info, bytes) = (self.info()?, self.as_ref());
        let save = || {
            with_symbol!(info.symbol_width(), S => match info.kind() {
                Kind::Sparse => SparseIndex::<S, _>::from_bytes(bytes)?.save(path),
                Kind::Matrix => MatrixIndex::<S, _>::from_bytes(bytes)?.save(path),
                _ => TextIndex::<S, _>::from_bytes(bytes)?.save(path),
            })
        };
        Ok(py.detach(save)?)
    }

    fn verify(&self, py: Python<'_>) -> Result<()> {
        py.detach(|| Ok(self.info()?.verify()?))
    }
}
