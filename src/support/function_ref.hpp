// A reference to a callable. Unlike std::function, it never allocates.
#pragma once

#include <type_traits>

namespace cbalance {

template <class Signature>
class FunctionRef;

template <class Result, class... Arguments>
class FunctionRef<Result(Arguments...)> {
  public:
    template <class Callable>
    requires(!std::is_same_v<Callable, FunctionRef>) FunctionRef(const Callable &callable)
        : callable_(&callable), call_([](const void *target, Arguments... arguments) -> Result {
              return (*static_cast<const Callable *>(target))(arguments...);
          }) {}

    Result operator()(Arguments... arguments) const { return call_(callable_, arguments...); }

  private:
    const void *callable_;
    Result (*call_)(const void *, Arguments...);
};

} // namespace cbalance
