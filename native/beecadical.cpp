// The C interface that src/BeeSharp/Engines/Sat/Backends/CadicalNative.cs binds to. CaDiCaL's own has no phases and no
// proofs, costs a call per literal, and lets exceptions through. The caller keeps CaDiCaL's contract.

#include <cadical.hpp>

#include <cerrno>
#include <cstdio>
#include <memory>
#include <new>

namespace {

struct FileCloser {
    void operator()(FILE *file) const { fclose(file); }
};

struct Instance final : CaDiCaL::Terminator, CaDiCaL::Learner {
    std::unique_ptr<FILE, FileCloser> proof; // Declared first, so closed after the solver's last write.
    CaDiCaL::Solver solver;
    const int *stop = nullptr; // Set only while solving; another thread writes to it.

    bool terminate() override {
        return (stop && __atomic_load_n(stop, __ATOMIC_RELAXED)) || (proof && ferror(proof.get()));
    }

    // CaDiCaL has no getter for its conflicts, but offers each learnt clause.
    long long conflicts = 0;
    bool learning(int) override { return ++conflicts, false; }
    void learn(int) override {}
};

// Failures are negative: these two, or minus the errno of the proof file.
constexpr int out_of_memory = -10000, internal_error = -10001;

int proof_error() { return -(errno ? errno : EIO); }

template <class Body> int guarded(Body body) noexcept {
    try {
        return body();
    } catch (const std::bad_alloc &) {
        return out_of_memory;
    } catch (...) {
        return internal_error;
    }
}

// CaDiCaL 3.0 has renamed reserve to resize. The first overload is preferred wherever it compiles.
template <class Solver> auto declare(Solver &solver, int variables, int) -> decltype(solver.resize(variables)) {
    return solver.resize(variables);
}
template <class Solver> void declare(Solver &solver, int variables, long) { solver.reserve(variables); }

void switch_off_if_known(CaDiCaL::Solver &solver, const char *option) {
    if (CaDiCaL::Solver::is_valid_option(option)) solver.set(option, 0);
}

} // namespace

extern "C" {

const char *bee_version() { return CaDiCaL::Solver::version(); }

int bee_new(const char *configuration, int seed, const char *proof_path, Instance **result) {
    *result = nullptr;
    return guarded([&] {
        auto self = std::make_unique<Instance>();
        self->solver.configure(configuration);
        self->solver.set("quiet", 1);
        self->solver.set("seed", seed);
        self->solver.set("terminateint", 0);
        switch_off_if_known(self->solver, "luckyassumptions"); // Lucky phases would override hints.
        switch_off_if_known(self->solver, "factor");           // It takes variables that we may yet add, and then aborts.
        self->solver.connect_terminator(self.get());
        self->solver.connect_learner(self.get());
        if (proof_path) {
            self->proof.reset(fopen(proof_path, "we"));
            if (!self->proof) return proof_error();
            self->solver.set("binary", 0);
            self->solver.trace_proof(self->proof.get(), "proof");
        }
        *result = self.release();
        return 0;
    });
}

void bee_delete(Instance *self) { delete self; }

int bee_reserve(Instance *self, int variables) {
    return guarded([&] {
        declare(self->solver, variables, 0);
        return 0;
    });
}

int bee_add(Instance *self, const int *literals, int count) {
    return guarded([&] {
        for (int i = 0; i < count; i++) {
            self->solver.add(literals[i]);
            // Given the empty clause, CaDiCaL derives nothing, but checkers expect a proof to end in it.
            if (self->proof && !literals[i] && (i == 0 || !literals[i - 1])) fputs("0\n", self->proof.get());
        }
        return 0;
    });
}

int bee_phase(Instance *self, const int *literals, int count, int force) {
    return guarded([&] {
        for (int i = 0; i < count; i++) force ? self->solver.phase(literals[i]) : self->solver.unphase(literals[i]);
        return 0;
    });
}

// Returns 10, 20 or 0 as IPASIR does, with the proof so far on file.
int bee_solve(Instance *self, const int *assumptions, int count, int conflict_limit, const int *stop) {
    self->stop = stop;
    const int result = guarded([&] {
        for (int i = 0; i < count; i++) self->solver.assume(assumptions[i]);
        self->solver.limit("conflicts", conflict_limit);
        errno = 0;
        const int status = self->solver.solve();
        FILE *proof = self->proof.get();
        return proof && (fflush(proof) || ferror(proof)) ? proof_error() : status;
    });
    self->stop = nullptr;
    return result;
}

int bee_model(Instance *self, unsigned char *values, int count) {
    return guarded([&] {
        for (int variable = 1; variable < count; variable++) values[variable] = self->solver.val(variable) > 0;
        return 0;
    });
}

long long bee_conflicts(Instance *self) { return self->conflicts; }

int bee_active(Instance *self) { return self->solver.active(); }

long long bee_irredundant(Instance *self) { return self->solver.irredundant(); }

int bee_failed(Instance *self, int assumption) {
    return guarded([&] { return self->solver.failed(assumption) ? 1 : 0; });
}

} // extern "C"
