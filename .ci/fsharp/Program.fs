open BeeSharp

let model = Model()
let x = model.NewInt("x", 0L, 9L)
let y = model.NewInt("y", 0L, 9L)
model.Add((x + y).IsEqualTo(12L).And(x.IsLessThan(y))) |> ignore
model.Maximize(x)
printfn "x = %d" (model.Solve().Solution[x])

// Each of these must still compile, and draw a warning.
let plain: Constraint = model.Add((x = y))
let labelled: Constraint = model.Add(x <> y, "apart")
